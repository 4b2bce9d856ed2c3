// The Nest CLI calls the project's own TypeScript, so Weftly runs there once ts-patch has patched that.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import path from "node:path";
import { hasNativeTypeScript, installedVersion } from "../../compiler.js";
import { SetupError } from "../../setup-error.js";
import { installPackages } from "./example.js";
import { JsonFile } from "./json-file.js";
import { isListed, scriptsOf } from "./set-up-scripts.js";

const NEST_COMMAND = /(?<=^|[&|;]\s*)(?:\w+=\S* +|cross-env +)*(?:npx )?nest (?:build|start)\b/;
const PATCH = "ts-patch install -s";

/** What to change for each builder that does not run the compiler's transformers. */
const BUILDERS = new Map([
  ["swc", 'Use the "tsc" builder: SWC reads no types, so Weftly cannot run in it.'],
  ["webpack", 'Use the "tsc" builder, or add weftly() from "weftly/webpack" to the plugins of its configuration.'],
  ["rspack", 'Use the "tsc" builder, or give "weftly/loader" the .ts files in its configuration.'],
]);

export const usesNestCli = (manifest: JsonFile): boolean =>
  isListed(manifest, "@nestjs/cli") || scriptsOf(manifest).some(([, script]) => NEST_COMMAND.test(script));

function builderSteps(manifest: JsonFile): string[] {
  const config = new JsonFile(path.join(path.dirname(manifest.path), "nest-cli.json"));
  const projects = Object.keys(config.get("projects") ?? {}).map((name) => ["projects", name]);
  const configured = [[], ...projects].map((keys) => {
    const option = (...names: string[]): unknown => config.get(...keys, "compilerOptions", ...names);
    return ["nest-cli.json", option("builder", "type") ?? option("builder") ?? (option("webpack") && "webpack")];
  });
  const flagged = scriptsOf(manifest)
    .filter(([, script]) => NEST_COMMAND.test(script))
    .map(([name, script]) => [
      `The script "${name}"`,
      /(?:-b |--builder[ =]|--)(swc|webpack|rspack)\b/.exec(script)?.[1],
    ]);
  return [...configured, ...flagged].flatMap(([where, builder]) => {
    const step = BUILDERS.get(String(builder));
    return step ? `${String(where)} selects the ${String(builder)} builder. ${step}` : [];
  });
}

/** Has the scripts patch the compiler first, as each install undoes that. Returns what it could not do itself. */
export function setUpNest(manifest: JsonFile): string[] {
  if (hasNativeTypeScript(path.dirname(manifest.path)))
    return ['"nest build" can run Weftly only with TypeScript 5 or 6. Install typescript@6.0, and run this again.'];
  if (!isListed(manifest, "ts-patch"))
    manifest.set(["devDependencies", "ts-patch"], "^3.3.0", "added ts-patch to devDependencies");
  for (const [name, script] of scriptsOf(manifest)) {
    const patched = script.replace(NEST_COMMAND, `${PATCH} && $&`);
    if (patched !== script && !script.includes("ts-patch install"))
      manifest.set(["scripts", name], patched, `the script "${name}" is now "${patched}"`);
  }
  return builderSteps(manifest);
}

/** Patches the compiler now, for those who call `nest` directly. Returns what is left to do. */
export function patchCompiler(folder: string, mayInstall: boolean): string[] {
  if (hasNativeTypeScript(folder)) return [];
  if (mayInstall && installedVersion("ts-patch", folder) === undefined) installPackages(folder);
  if (installedVersion("ts-patch", folder) === undefined) return ["Install the packages, as ts-patch is new."];
  const program = createRequire(path.join(folder, "package.json")).resolve("ts-patch/bin/ts-patch.js");
  if (spawnSync(process.execPath, [program, "install", "-s"], { cwd: folder, stdio: "inherit" }).status === 0)
    return [];
  throw new SetupError('The files are set up, but "npx ts-patch install" failed. "nest build" needs it to succeed.');
}
