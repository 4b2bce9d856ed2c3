// Methods that are taken off their objects. A call without the object cannot find its advice.
import type TS from "typescript";
import type { Detachment } from "../model/model.js";
import type { TypeIndex } from "../model/type-index.js";
import { dressed } from "../syntax/assignment-target.js";
import type { FunctionWithBody } from "../syntax/function-body.js";
import { placeOf } from "./identity.js";
import type { Scanner } from "./scanner.js";

/** Whether a member keeps its object wherever it is passed: it is an arrow, or its class replaces it, as with `bind`. */
export function isBound(ts: typeof TS, fn: FunctionWithBody): boolean {
  if (!ts.isMethodDeclaration(fn)) return ts.isArrowFunction(fn);
  return fn.parent.getText().includes(`.${fn.name.getText()} =`);
}

/** Whether a property's value goes on without its object: as an argument, or into a variable, object or array. */
function isHandedOn(ts: typeof TS, access: TS.PropertyAccessExpression): boolean {
  const use = dressed(ts, access);
  const { parent } = use;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    const args: readonly TS.Node[] = parent.arguments ?? [];
    // The object may go along, as in `items.map(this.format, this)`.
    return args.includes(use) && !args.some((each) => each.getText() === access.expression.getText());
  }
  return (
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isReturnStatement(parent)
  );
}

/** The names of the methods that would run without their object, and so without their advice. */
export function detachableNamesIn(types: TypeIndex): Set<string> {
  const methods = [...types.all()].flatMap(({ members }) => members?.methods ?? []);
  return new Set(methods.filter(({ body }) => body?.detachable).map(({ name }) => name));
}

export function detachmentsIn(scanner: Scanner, file: TS.SourceFile, names: ReadonlySet<string>): Detachment[] {
  const { ts, checker } = scanner;
  const found: Detachment[] = [];
  const note = (name: TS.MemberName, symbol: TS.Symbol | undefined): void => {
    const holder = symbol?.declarations?.[0]?.parent;
    if (!holder || !(ts.isClassLike(holder) || ts.isInterfaceDeclaration(holder))) return;
    const owner = scanner.keys.get(checker.getTypeAtLocation(holder).symbol);
    if (owner) found.push({ owner, method: name.text, at: placeOf(scanner, name) });
  };
  const visit = (node: TS.Node): void => {
    if (ts.isPropertyAccessExpression(node) && names.has(node.name.text) && isHandedOn(ts, node)) {
      note(node.name, checker.getSymbolAtLocation(node.name));
    } else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
      const name = node.propertyName ?? node.name;
      if (ts.isIdentifier(name) && names.has(name.text))
        note(name, checker.getTypeAtLocation(node.parent).getProperty(name.text));
    }
    ts.forEachChild(node, visit);
  };
  if (names.size > 0) visit(file);
  return found;
}
