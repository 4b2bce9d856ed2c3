// Runs a user's namespace handler inside the build. Its file, and those that it imports, are only transpiled.
import { createRequire } from "node:module";
import path from "node:path";
import vm from "node:vm";
import type TS from "typescript";
import type { NamespaceHandler } from "../../../../runtime/xml/read/namespace-handler.js";
import type { TypeDeclaration } from "../../../model/declarations.js";
import type { FileModel } from "../../../model/model.js";
import type { Scanner } from "../../../scan/scanner.js";

type Exports = Record<string, unknown>;

const HANDLER = "weftly$handler";

/** It throws what running the file throws. */
export function loadHandler(
  scanner: Scanner,
  files: readonly FileModel[],
  { source, name }: TypeDeclaration,
): NamespaceHandler {
  const { ts, program, layout } = scanner;
  const loaded = new Map<TS.SourceFile, { exports: Exports }>();

  function run(file: TS.SourceFile, extra = ""): Exports {
    if (loaded.has(file)) return loaded.get(file)!.exports;
    const shown = layout.relative(file.fileName);
    if (files.find((each) => each.path === shown)?.decorations.length) {
      throw new Error(
        `${shown} has Weftly's decorators, so it cannot run before it is built. Give ${name} a file of its own.`,
      );
    }
    const module = { exports: {} };
    loaded.set(file, module);
    const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022, esModuleInterop: true };
    const { outputText } = ts.transpileModule(`${file.text}\n${extra}`, { compilerOptions });
    const filename = path.resolve(layout.folder, shown);
    const require = (specifier: string): unknown => {
      const options = program.getCompilerOptions();
      const { resolvedModule } = ts.resolveModuleName(
        specifier,
        filename,
        options,
        ts.sys,
        undefined,
        undefined,
        file.impliedNodeFormat,
      );
      const own = resolvedModule && program.getSourceFile(resolvedModule.resolvedFileName);
      return own && layout.sources.includes(own) ? run(own) : createRequire(filename)(specifier);
    };
    vm.compileFunction(outputText, ["exports", "module", "require"], { filename })(module.exports, module, require);
    return module.exports;
  }

  let type: unknown;
  if (source?.kind === "project") {
    const file = layout.sources.find(({ fileName }) => layout.relative(fileName) === source.file)!;
    type = source.local ? run(file, `export { ${source.local} as ${HANDLER} };`)[HANDLER] : run(file)["default"];
  } else if (source?.kind === "package") {
    const module: unknown = createRequire(`${layout.folder}/`)(source.specifier);
    type = source.path.reduce((holder, key) => (holder as Exports)[key] ?? holder, module);
  }
  if (typeof type !== "function") throw new Error(`${name} must be a class at the top level of its file.`);
  return new (type as new () => NamespaceHandler)();
}
