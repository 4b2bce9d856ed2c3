// Builds dist/. The code ships once, as ES modules. CommonJS users get their own declarations and one-line
// files that require() those modules, so a process that mixes both formats holds one copy of the runtime.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { bundleCore } from "./bundle-core.js";
import { bundleHosts, isJoined } from "./bundle-hosts.js";
import { buildSync } from "esbuild";

process.chdir(path.join(import.meta.dirname, ".."));

/** The `declarationDir` of tsconfig.build.json. */
const DECLARATIONS = ".cache/declarations";
const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));
const entries = Object.entries(manifest.exports).filter(([, entry]) => entry.require);
const hosts = [
  ...entries.map(([, entry]) => entry.import).filter((file) => file.startsWith("./dist/transformer/")),
  manifest.bin.weftly,
  // Node loads it by name, on a thread of its own.
  "dist/transformer/hosts/loader/hooks.js",
];

function write(file, text) {
  if (fs.existsSync(file) && fs.readFileSync(file, "utf8") === text) return;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

function compile() {
  if (!fs.existsSync("dist") || !fs.existsSync(DECLARATIONS)) fs.rmSync(".cache/build.tsbuildinfo", { force: true });
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });
}

function removeOutputsWithoutSource() {
  for (const folder of ["runtime", "transformer"]) {
    for (const name of fs.readdirSync(path.join("dist", folder), { recursive: true })) {
      const output = path.join(folder, name);
      const source = output.replace(/\.js$/, ".ts");
      if (source !== output && !isJoined(name) && !fs.existsSync(source)) fs.rmSync(path.join("dist", output));
    }
  }
}

const specifier = (from, to) => `./${path.posix.relative(path.posix.dirname(from), to)}`.replace(/^\.\/\.\./, "..");
const declarationsOf = (file) => file.replace(/\.js$/, ".d.ts");

/** Copies the declarations that the entry points lead to. The rest would be a third of the package's files. */
function publishDeclarations() {
  const reached = new Set(entries.map(([, entry]) => declarationsOf(path.relative("dist", entry.import))));
  for (const name of reached) {
    const text = fs.readFileSync(path.join(DECLARATIONS, name), "utf8");
    for (const folder of ["dist", "dist/cjs"]) write(path.join(folder, name), text);
    for (const [, imported] of text.matchAll(/(?:from |import\(?) ?"(\.\.?\/[^"]+\.js)"/g)) {
      reached.add(declarationsOf(path.join(name, "..", imported)));
    }
  }
  for (const folder of ["runtime", "transformer", "cjs/runtime", "cjs/transformer"]) {
    for (const name of fs.readdirSync(path.join("dist", folder), { recursive: true })) {
      const isIdle = name.endsWith(".d.ts") && !reached.has(path.join(path.basename(folder), name));
      if (isIdle) fs.rmSync(path.join("dist", folder, name));
    }
  }
}

// Jest's own require() cannot load an ES module, and would blame a syntax error.
const mainEntry = (code) => `try {
  module.exports = require(${code});
} catch (cause) {
  if (typeof jest === "undefined") throw cause;
  const routes = 'Use Vitest with weftly/vite, or run mocha or node:test under "node --import weftly/register".';
  throw new Error("Weftly does not run under Jest. " + routes, { cause });
}
`;

function writeCommonJsEntry(file, module) {
  const code = JSON.stringify(specifier(file, module));
  const mirror = module.replace("./dist/", "./dist/cjs/");
  const types = JSON.stringify(specifier(file, mirror));
  const declarations = fs.existsSync(declarationsOf(module)) ? fs.readFileSync(declarationsOf(module), "utf8") : "";
  if (file === mirror || !/^export default /m.test(declarations)) {
    write(file, module === "./dist/runtime/index.js" ? mainEntry(code) : `module.exports = require(${code});\n`);
    if (file !== mirror) write(declarationsOf(file), `export * from ${types};\n`);
    return;
  }
  // A plugin: tsserver and CommonJS configuration files expect require() to return the function itself.
  write(
    file,
    `const entry = require(${code});\nmodule.exports = Object.assign((...args) => entry.default(...args), entry);\n`,
  );
  const typeNames = [...declarations.matchAll(/^export type \{ (.+) \}/gm)].flatMap(([, names]) => names.split(", "));
  const lines = [
    `declare const entry: typeof import(${types}).default & typeof import(${types});`,
    ...typeNames.map((name) => `declare namespace entry { type ${name} = import(${types}).${name}; }`),
    "export = entry;",
  ];
  write(declarationsOf(file), `${lines.join("\n")}\n`);
}

function writeCommonJsEntries() {
  write("dist/cjs/package.json", '{ "type": "commonjs" }\n');
  for (const [subpath, entry] of entries) {
    writeCommonJsEntry(entry.require, entry.import);
    // Resolvers that ignore `exports` (tsserver's, and `moduleResolution: node10`) get here by `typesVersions`.
    if (subpath !== ".") writeCommonJsEntry(`./dist/cjs/${subpath.slice(2)}.js`, entry.import);
  }
}

/** The script and styles that `weftly graph` writes into its page. The script holds dagre, and so its licence. */
function bundleGraphPage() {
  const { outputFiles } = buildSync({
    entryPoints: ["transformer/inspect/page/page.ts", "transformer/inspect/page/page.css"],
    banner: {
      js: `/*! Includes dagre and graphlib.\n${fs.readFileSync("node_modules/@dagrejs/dagre/LICENSE", "utf8")}*/`,
    },
    legalComments: "none",
    bundle: true,
    minify: true,
    target: "es2022",
    outdir: "dist/graph-page",
    write: false,
  });
  for (const { path: file, text } of outputFiles) write(file, text);
}

compile();
bundleGraphPage();
removeOutputsWithoutSource();
publishDeclarations();
await bundleCore(write);
await bundleHosts(hosts, write);
writeCommonJsEntries();
fs.chmodSync(manifest.bin.weftly, 0o755);
