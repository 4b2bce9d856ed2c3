import type TS from "typescript";
import { ADVICE } from "../model/decorators.js";
import type { Decoration } from "../model/model.js";
import { partsOf, stringsOf } from "../model/values.js";
import { noteImport } from "./package-imports.js";
import { homeOf, keyOfSymbol } from "./identity.js";
import type { Scanner } from "./scanner.js";

const TAKES_POINTCUT = new Set([...ADVICE, "Pointcut", "Advisor", "DeclareParents", "DeclareError", "DeclareWarning"]);
const NAME = /(@(?:\w+\s*\(\s*)?)?(?:[^\s(),|&!<>]*\.)?([\p{ID_Continue}$]+)/gu;

/** A pointcut may name what is in scope but used by no declaration: a global such as `Date`, or an imported decorator. */
export function mentionPointcutNames(scanner: Scanner, node: TS.Node, decorations: readonly Decoration[]): void {
  const uses = decorations.filter(({ use }) => use.origin === "weftly" && TAKES_POINTCUT.has(use.name));
  mentionNamesIn(scanner, node, stringsOf(...uses.flatMap(({ use }) => use.args.slice(0, 1).flatMap(partsOf))));
}

/** The same for expressions that are written at `node`. */
export function mentionNamesIn(scanner: Scanner, node: TS.Node, expressions: readonly string[]): void {
  const { ts, checker } = scanner;
  const { Alias, Class, Interface, Enum, TypeAlias, Function, Variable } = ts.SymbolFlags;
  for (const text of expressions) {
    for (const [, mark, word] of text.length > 10_000 ? [] : text.matchAll(NAME)) {
      const meaning = mark ? Function | Variable : Class | Interface | Enum | TypeAlias;
      const found = checker.resolveName(word!, node, meaning, false);
      const symbol =
        found && checker.getExportSymbolOfSymbol(found.flags & Alias ? checker.getAliasedSymbol(found) : found);
      const [declaration] = symbol?.declarations ?? [];
      if (!symbol || !declaration || !(symbol.flags & meaning)) continue;
      const isCallable = (): boolean => checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0;
      if (mark && (homeOf(scanner, declaration).origin === "global" || !isCallable())) continue;
      const key = keyOfSymbol(scanner, symbol);
      const imported = found.flags & Alias && (found.declarations?.[0] as TS.NamedDeclaration | undefined)?.name;
      if (imported) noteImport(scanner, key, imported);
    }
  }
}
