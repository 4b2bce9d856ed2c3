// Writes the declarations that the entry points lead to. The rest would be a third of the package's files.
// A file whose exports all have written types gives its declarations alone. Any other needs the type checker,
// and is redone when anything that it imports changes. An edit inside a body whose type is written changes neither.
import { createRequire } from "node:module";
import path from "node:path";
import { hashOf } from "./cache.js";
import { importsOf, reachedFrom } from "./files.js";

const require = createRequire(import.meta.url);

/** A hash of a file's text without the bodies of the functions that state their return types. */
function outlineOf(file, text) {
  const ts = require("typescript");
  const parts = [];
  let from = 0;
  const visit = (node) => {
    if (!(ts.isFunctionLike(node) && node.type && node.body)) return ts.forEachChild(node, visit);
    parts.push(text.slice(from, node.body.pos));
    from = node.body.end;
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest));
  return hashOf([...parts, text.slice(from)]);
}

function compilerFor(sources) {
  const ts = require("typescript");
  const config = ts.parseJsonConfigFileContent(JSON.parse(sources["tsconfig.json"]), ts.sys, process.cwd());
  const emitted = { noEmit: false, incremental: false, declaration: true, emitDeclarationOnly: true, noCheck: true };
  const options = { ...config.options, ...emitted, tsBuildInfoFile: undefined };
  const host = ts.createCompilerHost(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  let program;
  return {
    /** Null if the file has an export whose type is inferred or whose name is computed. */
    alone(file) {
      const compilerOptions = { target: options.target, module: ts.ModuleKind.ESNext, strict: true };
      const result = ts.transpileDeclaration(sources[file], { fileName: file, compilerOptions });
      // Without the standard library, a member with a name like `[Symbol.dispose]` is declared twice.
      const hasComputedName = /\[[\w.]+\]\??[(:<]/.test(result.outputText);
      return result.diagnostics.length === 0 && !hasComputedName ? result.outputText : null;
    },

    withChecker(file) {
      if (!program?.getSourceFile(path.resolve(file))) {
        const top = path.resolve(file.split("/")[0]).replaceAll("\\", "/");
        const roots = config.fileNames.filter((name) => name.startsWith(top));
        program = ts.createProgram(roots, options, host);
      }
      let text;
      const result = program.emit(program.getSourceFile(path.resolve(file)), (_, written) => (text = written));
      if (text === undefined || result.diagnostics.length > 0) {
        throw new Error(`Cannot declare the types of ${file}.\n${ts.formatDiagnostics(result.diagnostics, host)}`);
      }
      return text;
    },
  };
}

/** The declarations of the source files `roots` and of all that they name, below both dist/ and dist/cjs/. */
export async function declarations({ sources, hashes, step }, roots) {
  let compiler;
  const loaded = () => (compiler ??= compilerFor(sources));
  const ambient = Object.keys(sources).filter((file) => file.endsWith(".d.ts"));
  const outlines = {};
  const outline = (file) =>
    (outlines[file] ??= step(`outline ${file}`, hashes[file], () => outlineOf(file, sources[file])));
  const files = {};
  const reached = new Set(roots);
  for (const file of reached) {
    if (!(file in sources)) throw new Error(`An entry point's types lead to ${file}, which does not exist.`);
    const imported = () => Promise.all(reachedFrom([file, ...ambient], sources).map(outline));
    const text =
      (await step(`declare ${file}`, await outline(file), () => loaded().alone(file))) ??
      (await step(`infer ${file}`, await imported(), () => loaded().withChecker(file)));
    for (const folder of ["dist", "dist/cjs"]) files[`${folder}/${file.replace(/\.ts$/, ".d.ts")}`] = text;
    importsOf(file, text, ".ts").forEach((next) => reached.add(next));
  }
  return files;
}
