// Finds a package's export for a bean file, whether or not any source file imports that package.
import type TS from "typescript";
import type { Scanner } from "../../../scan/scanner.js";
import { scannerFor } from "../../../scan/side-program.js";

export interface PackageModule {
  readonly scanner: Scanner;
  readonly symbol: TS.Symbol;
}

export function packageModule(main: Scanner, specifier: string): PackageModule | undefined {
  const { ts, program, checker, layout } = main;
  const ambient = checker.getAmbientModules().find(({ name }) => name === `"${specifier}"`);
  if (ambient) return { scanner: main, symbol: ambient };
  const [from] = layout.sources;
  const options = program.getCompilerOptions();
  const mode = from?.impliedNodeFormat;
  const { resolvedModule } = ts.resolveModuleName(
    specifier,
    from!.fileName,
    options,
    ts.sys,
    undefined,
    undefined,
    mode,
  );
  if (!resolvedModule || !/^\.d\./.test(resolvedModule.extension)) return undefined;
  const { resolvedFileName } = resolvedModule;
  const scanner = program.getSourceFile(resolvedFileName) ? main : scannerFor(main, resolvedFileName);
  const symbol = scanner.checker.getSymbolAtLocation(scanner.program.getSourceFile(resolvedFileName)!);
  return symbol && { scanner, symbol };
}

/** The export at a dotted path, and the path that reaches it from `import * as`. */
export function exportOf(
  { scanner, symbol: module }: PackageModule,
  names: readonly string[],
): { symbol: TS.Symbol; path: string[] } | { known: string[] } {
  const { ts, checker } = scanner;
  const target = (symbol: TS.Symbol): TS.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const whole = module.exports?.get("export=" as TS.__String);
  // Node does not always see the names of a CommonJS module, but `default` is always the whole of it.
  const path = whole && names[0] !== "default" ? ["default", ...names] : [...names];
  let symbol = whole ? target(whole) : module;
  for (const name of whole ? path.slice(1) : path) {
    const inside = symbol.flags & ts.SymbolFlags.Module ? checker.getExportsOfModule(symbol) : [];
    const found = inside.find((each) => each.name === name);
    if (!found) return { known: inside.map((each) => each.name) };
    symbol = target(found);
  }
  return { symbol, path };
}
