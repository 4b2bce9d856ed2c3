// What this project offers as a library.
import path from "node:path";
import type TS from "typescript";
import type { TypeKey } from "../../model/types.js";
import { keyOfSymbol } from "../identity.js";
import { manifestIn, slashed, withoutExtension } from "../layout.js";
import type { Scanner } from "../scanner.js";

function pathsIn(field: unknown): string[] {
  if (typeof field === "string") return [field];
  return typeof field === "object" && field ? Object.values(field).flatMap(pathsIn) : [];
}

/** The source files that package.json names as entry points. */
export function entryPoints({ program, layout }: Scanner): string[] {
  const { folder } = layout.packageOf(`${layout.folder}/tsconfig.json`);
  const manifest = manifestIn(folder);
  const named = pathsIn(["exports", "main", "module", "types", "typings"].map((field) => manifest[field]));
  const targets = new Set(named.map((file) => withoutExtension(slashed(path.resolve(folder, file)))));
  const { outDir, rootDir } = program.getCompilerOptions();
  const roots = rootDir ? [rootDir] : [layout.folder, layout.sourceRoot];
  const outputsOf = (file: string): string[] => [
    file,
    ...(outDir ? roots.map((root) => path.join(outDir, path.relative(root, file))) : []),
  ];
  return layout.sources
    .filter(({ fileName }) =>
      outputsOf(path.resolve(layout.folder, layout.relative(fileName))).some((file) =>
        targets.has(withoutExtension(slashed(file))),
      ),
    )
    .map(({ fileName }) => layout.relative(fileName));
}

/** The project's classes that a file exports as values, its re-exports included. */
export function exportedClasses(scanner: Scanner, file: TS.SourceFile): [name: string, key: TypeKey][] {
  const { ts, checker, keys } = scanner;
  const module = checker.getSymbolAtLocation(file);
  // The type of a module has a property for each export that exists at run time.
  const values = module ? checker.getTypeOfSymbol(module).getProperties() : [];
  return values.flatMap((symbol): [string, TypeKey][] => {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const isKnown = target.flags & ts.SymbolFlags.Class && keys.has(target);
    return isKnown && scanner.declarations.get(keys.get(target)!)?.origin === "project"
      ? [[symbol.name, keyOfSymbol(scanner, target)]]
      : [];
  });
}
