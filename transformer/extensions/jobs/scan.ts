// Describes the type of a durable listener's event, with the classes whose instances can stand in for a part of it.
import type TS from "typescript";
import { classesIn } from "../../model/described.js";
import { useOf } from "../../model/values.js";
import { describeData } from "../../scan/data-types.js";
import type { ScanHooks } from "../../scan/hooks.js";
import { identityOf } from "../../scan/identity.js";
import { symbolAt, type Scanner } from "../../scan/scanner.js";

/** The types that a class or interface extends or implements itself. */
function parentsOf(scanner: Scanner, symbol: TS.Symbol): TS.Symbol[] {
  const { ts } = scanner;
  return (symbol.declarations ?? [])
    .flatMap((node) => ((ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) && node.heritageClauses) || [])
    .flatMap(({ types }) => types.flatMap(({ expression }) => symbolAt(scanner, expression) ?? []));
}

/** The project's classes that extend or implement one of `bases`, directly or not. */
function subclassesOf(scanner: Scanner, bases: ReadonlySet<TS.Symbol | undefined>): TS.Type[] {
  const { ts, program, checker } = scanner;
  function isBelow(symbol: TS.Symbol): boolean {
    const above = new Set(parentsOf(scanner, symbol));
    for (const parent of above) for (const next of parentsOf(scanner, parent)) above.add(next);
    return [...above].some((parent) => bases.has(parent));
  }
  const isConcrete = (node: TS.Node): node is TS.ClassDeclaration =>
    ts.isClassDeclaration(node) &&
    !!node.heritageClauses &&
    !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract);
  return program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && identityOf(scanner, file).origin === "project")
    .sort((a, b) => (a.fileName < b.fileName ? -1 : 1))
    .flatMap(({ statements }) => statements.filter(isConcrete))
    .map((node) => checker.getTypeAtLocation(node))
    .filter(({ symbol }) => symbol && isBelow(symbol));
}

export const describeEvent: ScanHooks["method"] = (scanner, fn, method) => {
  const { ts, checker } = scanner;
  const parameter = fn.parameters.find(({ name }) => !ts.isIdentifier(name) || name.text !== "this");
  if (!parameter || !useOf(method, "DurableEventListener")) return undefined;
  const type = checker.getTypeAtLocation(parameter);
  const own = (type.isUnion() ? type.types : [type]).flatMap((member) => member.getSymbol() ?? []);
  let subclasses: TS.Type[] = [];
  // A subclass's fields may name further classes, which have subclasses in turn.
  for (;;) {
    const event = describeData(scanner, [type, ...subclasses]);
    const named = classesIn(event).map((key) => scanner.symbols.get(key));
    const found = subclassesOf(scanner, new Set([...own, ...named]));
    if (found.length <= subclasses.length) return { event };
    subclasses = found;
  }
};
