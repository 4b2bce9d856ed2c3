// Which members of a type are settings, and what becomes of each when its key is not set.
import type TS from "typescript";
import type { FieldShape } from "../../runtime/environment/shape.js";
import { bare } from "../syntax/bare.js";
import { findAll } from "../syntax/search.js";
import { annotationsOf, typeLevelAnnotations } from "./annotations.js";
import { hasModifier, isPublic, type Scanner } from "./scanner.js";

export interface Bindable {
  readonly name: string;
  readonly type: TS.Type;
  readonly absent: FieldShape["absent"];
  readonly own?: boolean;
  readonly node: TS.Declaration | undefined;
}

function absenceOf(
  { ts }: Scanner,
  symbol: TS.Symbol,
  type: TS.Type,
  node: TS.Declaration | undefined,
): Bindable["absent"] {
  const written = node && (ts.isParameter(node) || ts.isPropertyDeclaration(node)) ? node : undefined;
  const initial = written?.initializer && bare(ts, written.initializer);
  const isNothing = initial && (initial.kind === ts.SyntaxKind.NullKeyword || initial.getText() === "undefined");
  if (initial) return isNothing ? "undefined" : "default";
  const has = (flag: TS.TypeFlags): boolean => (type.isUnion() ? type.types : [type]).some((each) => each.flags & flag);
  if (symbol.flags & ts.SymbolFlags.Optional || written?.questionToken || has(ts.TypeFlags.Undefined))
    return "undefined";
  if (has(ts.TypeFlags.Null)) return "null";
  if (node && ts.isAccessor(node)) return "default";
  return node && ts.isPropertyDeclaration(node) && isSetElsewhere(ts, node) ? "default" : undefined;
}

/** What the constructor assigns to a field. */
function assignedTo(ts: typeof TS, field: TS.PropertyDeclaration): TS.Expression[] {
  const target = `this.${field.name.getText()}`;
  const assigned = (node: TS.Node): TS.Expression | false =>
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
    node.left.getText() === target &&
    node.right;
  return field.parent.members.filter(ts.isConstructorDeclaration).flatMap((each) => findAll(ts, each, assigned));
}

// A declaration file does not say which fields have a value.
function isSetElsewhere(ts: typeof TS, field: TS.PropertyDeclaration): boolean {
  return field.getSourceFile().isDeclarationFile || assignedTo(ts, field).length > 0;
}

/** Whether a field's initial value is an object that was made for it. Any other may be a shared constant. */
function startsNew(ts: typeof TS, node: TS.Declaration | undefined): boolean {
  if (!node || !ts.isPropertyDeclaration(node)) return false;
  const values = [...(node.initializer ? [node.initializer] : []), ...assignedTo(ts, node)];
  return values.length > 0 && values.every((value) => ts.isNewExpression(bare(ts, value)));
}

function isSetting(scanner: Scanner, property: TS.Symbol): boolean {
  const { ts, checker } = scanner;
  const { flags, name, declarations = [] } = property;
  if (flags & ts.SymbolFlags.Method || /^(#|__@|__#)/.test(name)) return false;
  if (flags & ts.SymbolFlags.GetAccessor && !(flags & ts.SymbolFlags.SetAccessor)) return false;
  return declarations.every((node) => {
    if (!isPublic(scanner, node)) return false;
    const isMethod =
      ts.isPropertyDeclaration(node) &&
      node.initializer &&
      checker.getTypeOfSymbol(property).getCallSignatures().length > 0;
    const type = ts.isPropertyDeclaration(node) ? node.type : undefined;
    const uses = [...annotationsOf(scanner, node, "", name), ...(type ? typeLevelAnnotations(scanner, type) : [])];
    return !isMethod && !uses.some(({ key }) => /^weftly#(Autowired|Resource|Value)$/.test(key));
  });
}

/** The parameters of a class's constructor, or nothing if it cannot be called with settings. */
export function parametersToBind(scanner: Scanner, instance: TS.Type): Bindable[] | undefined {
  const { ts, checker } = scanner;
  const [signature] = checker.getTypeOfSymbol(instance.symbol).getConstructSignatures();
  const isClosed = (node: TS.Declaration | undefined): boolean =>
    !!node && (!isPublic(scanner, node) || hasModifier(scanner, node, ts.SyntaxKind.AbstractKeyword));
  if (!signature || [instance.symbol.valueDeclaration, signature.declaration].some(isClosed)) return undefined;
  return signature.parameters.flatMap((parameter) => {
    const { name, valueDeclaration: node } = parameter;
    if (node && ts.isParameter(node) && node.dotDotDotToken) return [];
    // As a property, it has the class's type arguments filled in.
    const own = node && ts.isParameterPropertyDeclaration(node, node.parent) ? instance.getProperty(name) : undefined;
    const type = checker.getTypeOfSymbol(own ?? parameter);
    return { name, type, absent: absenceOf(scanner, parameter, type, node), node };
  });
}

/** The public fields and setters, inherited ones too, but for those that are injected or named like a parameter. */
export function fieldsToBind(scanner: Scanner, instance: TS.Type, parameters: readonly Bindable[] = []): Bindable[] {
  return instance
    .getProperties()
    .filter((property) => isSetting(scanner, property) && !parameters.some(({ name }) => name === property.name))
    .map((property) => {
      const type = scanner.checker.getTypeOfSymbol(property);
      const node = property.declarations?.[0];
      const isPassedUp = node && scanner.ts.isParameter(node);
      return {
        name: property.name,
        type,
        absent: isPassedUp ? "default" : absenceOf(scanner, property, type, node),
        own: startsNew(scanner.ts, node),
        node,
      };
    });
}
