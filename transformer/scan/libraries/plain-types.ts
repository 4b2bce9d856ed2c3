// A library's metadata leaves out the types that no annotation concerns. This reads them from its declarations.
import { declareMentioned } from "../declarations.js";
import { homeOf, keyOfSymbol, mainDeclarationOf } from "../identity.js";
import type { Scanner } from "../scanner.js";
import { scannerFor } from "../side-program.js";
import type { LoadedModule } from "./load.js";

function readExports(scanner: Scanner, module: LoadedModule): void {
  const { ts, program, checker, libraries, wantMembers } = scanner;
  const file = program.getSourceFile(module.fileName);
  if (!file) return;
  libraries.unread.delete(module);
  const own = checker.getSymbolAtLocation(file);
  for (const exported of own ? checker.getExportsOfModule(own) : []) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    if (!(symbol.flags & ts.SymbolFlags.Type) || !symbol.declarations) continue;
    const declaration = mainDeclarationOf(scanner, symbol);
    if (homeOf(scanner, declaration).module !== module.library) continue;
    // Every type is mentioned, as a pointcut may name any.
    const key = keyOfSymbol(scanner, symbol);
    const isTypeOnly = exported.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
    if (!(symbol.flags & ts.SymbolFlags.Class) || isTypeOnly) continue;
    if (!module.exports.some(([name]) => name === exported.name))
      module.exports = [...module.exports, [exported.name, key]];
    if (declaration.getSourceFile() !== file || libraries.homes.has(key)) continue;
    module.classes = [...module.classes, key];
    libraries.homes.set(key, { module, exported: exported.name });
    // A scan's filter or a bean file can make a bean of any class.
    wantMembers.add(key);
  }
}

/** Reads the modules that the program holds, and those behind `entries`, which a scan may name with no import. */
export function readPlainTypes(scanner: Scanner, entries: readonly LoadedModule[]): void {
  const { unread } = scanner.libraries;
  const readWith = (reader: Scanner): void => {
    // A set's iterator also visits what is added on the way.
    for (const module of unread) readExports(reader, module);
    declareMentioned(reader);
  };
  if (unread.size > 0) readWith(scanner);
  for (const entry of entries) if (unread.has(entry)) readWith(scannerFor(scanner, entry.fileName));
}
