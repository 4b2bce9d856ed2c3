// Builds dist/. The code ships once, as ES modules. CommonJS users get their own declarations and one-line
// files that require() those modules, so a process that mixes both formats holds one copy of the runtime.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { bundleCore } from "./bundle-core.js";
import { buildSync } from "esbuild";

process.chdir(path.join(import.meta.dirname, ".."));

function write(file, text) {
  if (fs.existsSync(file) && fs.readFileSync(file, "utf8") === text) return;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

function compile() {
  if (!fs.existsSync("dist")) fs.rmSync(".cache/build.tsbuildinfo", { force: true });
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });
}

function mirrorDeclarations() {
  for (const folder of ["runtime", "transformer"]) {
    for (const name of fs.readdirSync(path.join("dist", folder), { recursive: true })) {
      const output = path.join(folder, name);
      const source = output.replace(/\.d\.ts$|\.js$/, ".ts");
      if (source === output) continue;
      if (!fs.existsSync(source)) {
        fs.rmSync(path.join("dist", output));
        fs.rmSync(path.join("dist/cjs", output), { force: true });
      } else if (name.endsWith(".d.ts")) {
        write(path.join("dist/cjs", output), fs.readFileSync(path.join("dist", output), "utf8"));
      }
    }
  }
}

const specifier = (from, to) => `./${path.posix.relative(path.posix.dirname(from), to)}`.replace(/^\.\/\.\./, "..");
const declarationsOf = (file) => file.replace(/\.js$/, ".d.ts");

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
  for (const [subpath, entry] of Object.entries(JSON.parse(fs.readFileSync("package.json", "utf8")).exports)) {
    if (!entry.require) continue;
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
mirrorDeclarations();
await bundleCore(write);
writeCommonJsEntries();
fs.chmodSync("dist/transformer/hosts/cli/main.js", 0o755);
