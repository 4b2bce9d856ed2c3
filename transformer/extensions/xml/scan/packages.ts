// Finds a package's export for a bean file, whether or not any source file imports that package.
import type TS from "typescript";
import type { Scanner } from "../../../scan/scanner.js";

export interface PackageModule {
  readonly scanner: Scanner;
  readonly symbol: TS.Symbol;
}

/** A scanner for a program of one file. It shares the parsed files, and adds to the same declarations. */
function scannerFor(main: Scanner, fileName: string): Scanner {
  const { ts, program } = main;
  const options = { ...program.getCompilerOptions(), noEmit: true };
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile;
  host.getCurrentDirectory = () => program.getCurrentDirectory();
  host.getSourceFile = (name, ...rest) => program.getSourceFile(name) ?? parse(name, ...rest);
  // The standard library is wherever the main program found it, which for a bundled compiler is not on disk.
  const libraries = program.getSourceFiles().filter((file) => program.isSourceFileDefaultLibrary(file));
  const folder = libraries[0]?.fileName.replace(/\/[^/]*$/, "");
  if (folder !== undefined) {
    host.getDefaultLibLocation = () => folder;
    host.getDefaultLibFileName = () => `${folder}/${ts.getDefaultLibFileName(options)}`;
  }
  const own = ts.createProgram([fileName], options, host);
  return {
    ...main,
    program: own,
    checker: own.getTypeChecker(),
    identities: new Map(),
    keys: new Map(),
    symbols: new Map(),
    undeclared: [],
    wantMembers: new Set(),
    variances: new Map(),
  };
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
