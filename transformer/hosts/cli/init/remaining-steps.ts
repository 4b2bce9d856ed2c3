// What `weftly init` notices but does not change, because it is code or a choice of the user's.
import fs from "node:fs";
import path from "node:path";
import type { Config } from "../../tsconfig.js";
import type { JsonFile } from "./json-file.js";
import { scriptsOf } from "./set-up-scripts.js";

const bundlerEntries = { vite: "vite", vitest: "vite", rollup: "rollup", webpack: "webpack", esbuild: "esbuild" };

function bundlerSteps(folder: string): string[] {
  return fs.readdirSync(folder).flatMap((name) => {
    const entry = Object.entries(bundlerEntries).find(([tool]) => name.startsWith(`${tool}.config.`))?.[1];
    if (!entry || !/\.[cm]?[jt]s$/.test(name)) return [];
    if (fs.readFileSync(path.join(folder, name), "utf8").includes("weftly/")) return [];
    return [`In ${name}, import weftly from "weftly/${entry}" and add weftly() to the plugins.`];
  });
}

function runnerSteps(manifest: JsonFile): string[] {
  return scriptsOf(manifest).flatMap(([name, script]) => {
    const runner = /(?:^|[\s=])(tsx|ts-node|jest)(?=$|[\s/])/.exec(script)?.[1];
    if (!runner) return [];
    const route = runner === "jest" ? "Vitest with weftly/vite" : '"node --import weftly/register"';
    return [`The script "${name}" runs ${runner}, which does not apply Weftly. Use ${route}.`];
  });
}

function targetSteps({ ts, options, path: file }: Config): string[] {
  const isOld = options.target === undefined ? ts.versionMajorMinor < "6" : options.target < ts.ScriptTarget.ES2020;
  return isOld ? [`In ${path.relative(process.cwd(), file)}, set "target" to ES2020 or later.`] : [];
}

export function remainingSteps(manifest: JsonFile, configs: readonly Config[]): string[] {
  const listed = ["dependencies", "devDependencies", "peerDependencies"].some((key) => manifest.get(key, "weftly"));
  return [
    ...(listed ? [] : ['Run "npm install weftly".']),
    ...configs.flatMap(targetSteps),
    ...bundlerSteps(path.dirname(manifest.path)),
    ...runnerSteps(manifest),
  ];
}
