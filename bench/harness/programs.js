// Writes and compiles the contenders' programs, below bench/.cache.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const require = createRequire(import.meta.url);
const ts = require("typescript");

export const bench = path.join(import.meta.dirname, "..");
export const TSC = require.resolve("typescript/bin/tsc");
export const TSPC = require.resolve("ts-patch/bin/tspc.js");
export const WEFTLY = path.join(bench, "../dist/transformer/hosts/cli/main.js");

/** Installs the peers if they are missing, and lets programs import this checkout as `weftly`. */
export function installPeers() {
  const modules = path.join(bench, "node_modules");
  const { dependencies, devDependencies } = require("../package.json");
  if (Object.keys({ ...dependencies, ...devDependencies }).some((name) => !fs.existsSync(path.join(modules, name)))) {
    execFileSync("npm", ["ci", "--ignore-scripts"], { cwd: bench, stdio: ["ignore", "ignore", "inherit"] });
  }
  if (!fs.existsSync(path.join(modules, "weftly")))
    fs.symlinkSync(path.join(bench, ".."), path.join(modules, "weftly"), "junction");
}

/** A project with `files` below `src/`. `plugin` says whether its tsconfig lists Weftly. */
export function writeProject(name, files, { plugin = true, compilerOptions } = {}) {
  const folder = path.join(bench, ".cache", name.replace(/[^\w/]+/g, "-"));
  fs.rmSync(folder, { recursive: true, force: true });
  const options = {
    target: "ES2022",
    lib: ["ES2022", "ESNext.Disposable"],
    module: "NodeNext",
    types: ["node"],
    strict: true,
    skipLibCheck: true,
    rootDir: "src",
    outDir: "dist",
    plugins: plugin ? [{ transform: "weftly/transformer", transformProgram: true }] : [],
    ...compilerOptions,
  };
  const all = {
    "package.json": '{ "name": "app", "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions: options, include: ["src"] }),
    ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`src/${file}`, text])),
  };
  for (const [file, text] of Object.entries(all)) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), text);
  }
  return folder;
}

/** Builds a Weftly program with `tspc`, and returns the path of its compiled `main.ts`. */
export function weftlyProgram(name, files) {
  const folder = writeProject(name, files);
  execFileSync(process.execPath, [TSPC, "-p", folder], { stdio: ["ignore", "inherit", "inherit"] });
  return path.join(folder, "dist/main.js");
}

/** The same for any other contender, with the decorator options that the peers ask for. */
export function plainProgram(name, files) {
  const folder = writeProject(name, files, { plugin: false });
  const compilerOptions = {
    target: "ES2022",
    module: "ES2022",
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  for (const [file, text] of Object.entries(files)) {
    const output = path.join(folder, "dist", file.replace(/\.ts$/, ".js"));
    fs.mkdirSync(path.dirname(output), { recursive: true });
    fs.writeFileSync(output, ts.transpileModule(text, { compilerOptions }).outputText);
  }
  return path.join(folder, "dist/main.js");
}

/** Compiles each contender's files. Those whose names start with `weftly` go through Weftly. */
export function programsOf(name, contenders) {
  return Object.fromEntries(
    Object.entries(contenders).map(([contender, files]) => {
      const compile = contender.startsWith("weftly") ? weftlyProgram : plainProgram;
      return [
        contender,
        compile(`${name}/${contender.replace("/", "-")}`, typeof files === "string" ? { "main.ts": files } : files),
      ];
    }),
  );
}

export const range = (count) => Array.from({ length: count }, (_, index) => index);

/** The lines that `line` gives for 0 to `count` - 1. */
export const times = (count, line) => range(count).map(line).join("\n");
