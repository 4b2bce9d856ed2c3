import path from "node:path";
import { hasNativeTypeScript, installedVersion } from "../../compiler.js";
import type { JsonFile } from "./json-file.js";

// A tsc command in a script: at its start or after an operator, and up to the next operator.
const tscCommand = /(?<=^|[&|;]\s*)(?:npx )?tsc((?: +[^\s&|;]+)*)(?=\s*(?:$|[&|;]))/g;

/** The same request as flags of `weftly build`, if it has them all. */
function buildFlags(tscFlags: string): string | undefined {
  const flags = tscFlags.replace(/ +(?:-b|--build)(?: +([^-\s]\S*))?(?= |$)/, (_, project?: string) =>
    project ? ` -p ${project}` : "",
  );
  return /^(?: +(?:-w|--watch|--pretty|--noCheck|(?:-p|--project|--outDir) +\S+))*$/.test(flags) ? flags : undefined;
}

export const isListed = (manifest: JsonFile, name: string): boolean =>
  ["dependencies", "devDependencies"].some((key) => manifest.get(key, name));

export function scriptsOf(manifest: JsonFile): [name: string, script: string][] {
  const scripts = Object.entries(manifest.get("scripts") ?? {});
  return scripts.filter((entry): entry is [string, string] => typeof entry[1] === "string");
}

/** Adds a script unless there is one of that name. The failing `test` that `npm init` writes does not count. */
export function addScript(manifest: JsonFile, name: string, script: string): void {
  const present = manifest.get("scripts", name);
  if (present !== undefined && !String(present).includes("Error: no test specified")) return;
  manifest.set(["scripts", name], script, `added the script "${name}": "${script}"`);
}

/** Replaces plain tsc, which would write untransformed code. Returns what it could not do itself. */
export function useWeftlyInScripts(manifest: JsonFile, configPath: string): string[] {
  const folder = path.dirname(manifest.path);
  const patched = installedVersion("ts-patch", folder) !== undefined && !hasNativeTypeScript(folder);
  const leftAlone: string[] = [];
  const scripts = scriptsOf(manifest);
  if (scripts.some(([, script]) => /\bts-patch install\b/.test(script)) && patched) return [];

  for (const [name, script] of scripts) {
    const replaced = script.replace(tscCommand, (command, tscFlags: string) => {
      if (/--(noEmit|clean|version|init|showConfig)\b/.test(tscFlags)) return command;
      if (patched) return `tspc${tscFlags}`;
      const flags = buildFlags(tscFlags);
      if (flags !== undefined) return `weftly build${flags}`;
      leftAlone.push(`The script "${name}" runs "${command}". Move its flags to the tsconfig and run "weftly build".`);
      return command;
    });
    if (replaced !== script) manifest.set(["scripts", name], replaced, `the script "${name}" is now "${replaced}"`);
  }
  const config = path.basename(configPath);
  addScript(
    manifest,
    "build",
    (patched ? "tspc" : "weftly build") + (config === "tsconfig.json" ? "" : ` -p ${config}`),
  );
  return leftAlone;
}
