// What `weftly init` notices but does not change, because it is code or a choice of the user's.
import fs from "node:fs";
import path from "node:path";
import type TS from "typescript";
import { compilerFor } from "../../compiler.js";
import { isCommonJs } from "../../live/emit-options.js";
import type { Config } from "../../tsconfig.js";
import type { JsonFile } from "./json-file.js";
import { scriptsOf } from "./set-up-scripts.js";

const plugin = (entry: string): string => `import weftly from "weftly/${entry}" and add weftly() to the plugins`;
const loader = 'give "weftly/loader" the .ts files';

/** By the name with which a tool's configuration file begins. */
const TOOLS = {
  vite: plugin("vite"),
  vitest: plugin("vite"),
  rollup: plugin("rollup"),
  rolldown: plugin("rollup"),
  tsdown: plugin("rollup"),
  webpack: plugin("webpack"),
  esbuild: plugin("esbuild"),
  tsup: 'import weftly from "weftly/esbuild" and add weftly() to esbuildPlugins',
  rspack: `${loader} in module.rules`,
  next: `${loader} in turbopack.rules`,
};

function bundlerSteps(folder: string): string[] {
  return fs.readdirSync(folder).flatMap((name) => {
    const step = Object.entries(TOOLS).find(([tool]) => name.startsWith(`${tool}.config.`))?.[1];
    if (!step || !/\.[cm]?[jt]s$/.test(name)) return [];
    return fs.readFileSync(path.join(folder, name), "utf8").includes("weftly/") ? [] : `In ${name}, ${step}.`;
  });
}

/** One step for each runner, however many scripts use it. */
function runnerSteps(manifest: JsonFile): string[] {
  return ["tsx", "ts-node", "ts-node-dev"].flatMap((runner) => {
    const runs = new RegExp(`(^|[\\s=])${runner}($|[\\s/])`);
    // Under Jest, the preset does the compiling.
    const names = scriptsOf(manifest).flatMap(([name, script]) =>
      runs.test(script) && !/\bjest\b/.test(script) ? `"${name}"` : [],
    );
    if (names.length === 0) return [];
    const subject = names.length > 1 ? `The scripts ${names.join(", ")} run` : `The script ${names[0]} runs`;
    return `${subject} ${runner}, which does not apply Weftly. Use "node --import weftly/register", or "weftly dev" to watch.`;
  });
}

function bunSteps(folder: string): string[] {
  const config = path.join(folder, "bunfig.toml");
  const text = fs.existsSync(config) ? fs.readFileSync(config, "utf8") : undefined;
  const usesBun = text !== undefined || fs.existsSync(path.join(folder, "bun.lock"));
  const step = 'To run sources with Bun, put preload = ["weftly/bun"] in bunfig.toml, at the top and under [test].';
  return usesBun && !text?.includes("weftly/") ? [step] : [];
}

function configSteps({ ts, options, path: file }: Config): string[] {
  const isOld = options.target === undefined ? ts.versionMajorMinor < "6" : options.target < ts.ScriptTarget.ES2020;
  return isOld ? [`In ${path.relative(process.cwd(), file)}, set "target" to ES2020 or later.`] : [];
}

/** Whether a file cannot be compiled to CommonJS as it stands. */
function needsModuleFormat(ts: typeof TS, file: string, isVerbatim: boolean): boolean {
  const text = fs.readFileSync(file, "utf8");
  if (isVerbatim && /^(import|export)\s+(?!type\b|=|\w+\s*=)/m.test(text)) return true;
  const awaits = (node: TS.Node): boolean =>
    ts.isAwaitExpression(node) || (!ts.isFunctionLike(node) && !!ts.forEachChild(node, awaits));
  return text.includes("await") && awaits(ts.createSourceFile(file, text, ts.ScriptTarget.Latest));
}

/** The module format of a project that has sources is the user's to change. */
function formatSteps(manifest: JsonFile, configs: readonly Config[], sources: readonly string[]): string[] {
  if (manifest.get("type") === "module") return [];
  const folder = path.dirname(manifest.path);
  const [config] = configs;
  const candidates = config ? config.fileNames.filter((file) => isCommonJs(config, file)) : sources;
  const found = candidates
    .filter((file) => /(?<!\.d)\.tsx?$/.test(file))
    .find((file) => needsModuleFormat(compilerFor(folder), file, !!config?.options.verbatimModuleSyntax));
  if (!found) return [];
  const { outDir, noEmit } = config?.options ?? { outDir: "dist" };
  const name = path.relative(process.cwd(), found);
  return [
    `Run "npm pkg set type=module": ${name} builds only as an ES module, but the package is CommonJS.`,
    ...(outDir || noEmit
      ? []
      : ['In the tsconfig, set "rootDir": "src" and "outDir": "dist", or output lands beside the sources.']),
  ];
}

export function remainingSteps(manifest: JsonFile, configs: readonly Config[], sources: readonly string[]): string[] {
  const listed = ["dependencies", "devDependencies", "peerDependencies"].some((key) => manifest.get(key, "weftly"));
  const folder = path.dirname(manifest.path);
  return [
    ...(listed ? [] : ['Run "npm install weftly".']),
    ...formatSteps(manifest, configs, sources),
    ...configs.flatMap(configSteps),
    ...bundlerSteps(folder),
    ...bunSteps(folder),
    ...runnerSteps(manifest),
  ];
}
