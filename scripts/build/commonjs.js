// CommonJS users get their own declarations, and one-line files that require() the ES modules. So a process that
// mixes both formats holds one copy of the runtime.
import path from "node:path";
import { specifierOf } from "./files.js";

const declarationsOf = (file) => file.replace(/\.js$/, ".d.ts");

// Jest's own require() cannot load an ES module, and would blame a syntax error.
const mainEntry = (code) => `try {
  module.exports = require(${code});
} catch (cause) {
  if (typeof jest === "undefined") throw cause;
  throw new Error('Jest loads Weftly only through its preset. Set preset: "weftly", and no resolver of your own.', { cause });
}
`;

function entryFiles(file, module, declarations = "") {
  const code = JSON.stringify(specifierOf(file, module));
  const mirror = module.replace("dist/", "dist/cjs/");
  const types = JSON.stringify(specifierOf(file, mirror));
  if (file === mirror || !/^export default /m.test(declarations)) {
    return {
      [file]: module === "dist/runtime/index.js" ? mainEntry(code) : `module.exports = require(${code});\n`,
      ...(file !== mirror && { [declarationsOf(file)]: `export * from ${types};\n` }),
    };
  }
  // A plugin: tsserver and CommonJS configuration files expect require() to return the function itself.
  const typeNames = [...declarations.matchAll(/^export type \{ (.+) \}/gm)].flatMap(([, names]) => names.split(", "));
  const lines = [
    `declare const entry: typeof import(${types}).default & typeof import(${types});`,
    ...typeNames.map((name) => `declare namespace entry { type ${name} = import(${types}).${name}; }`),
    "export = entry;",
  ];
  return {
    [file]: `const entry = require(${code});\nmodule.exports = Object.assign(function (...args) { return entry.default.apply(this, args); }, entry);\n`,
    [declarationsOf(file)]: `${lines.join("\n")}\n`,
  };
}

/** `entries` are pairs from the manifest's `exports`. `declared` holds the ES modules' declarations. */
export function commonJsEntries(entries, declared) {
  const files = { "dist/cjs/package.json": '{ "type": "commonjs" }\n' };
  for (const [subpath, entry] of entries) {
    const module = path.posix.normalize(entry.import);
    const add = (file) => Object.assign(files, entryFiles(file, module, declared[declarationsOf(module)]));
    add(path.posix.normalize(entry.require));
    // Resolvers that ignore `exports` (tsserver's, and `moduleResolution: node10`) get here by `typesVersions`.
    if (subpath !== ".") add(`dist/cjs/${subpath.slice(2)}.js`);
  }
  return files;
}
