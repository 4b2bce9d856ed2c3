// Constructors, fields and methods, with type arguments filled in and every overload.
import type TS from "typescript";
import {
  ANY,
  type FieldDescription,
  type MembersDescription,
  type MethodDescription,
  type ParameterDescription,
  type TypeDescription,
} from "../../../../runtime/xml/descriptions.js";
import { awaited } from "../../../model/fits.js";
import { typeLevelAnnotations } from "../../../scan/annotations.js";
import type { Scanner } from "../../../scan/scanner.js";
import { refOfNode } from "../../../scan/type-refs.js";
import { describeType, type Origins } from "./describe-type.js";

/** The written type counts unless type arguments have changed what it stands for. */
function writtenRef(
  scanner: Scanner,
  type: TS.Type,
  node: TS.TypeNode | undefined,
): ReturnType<typeof refOfNode> | undefined {
  const { checker, ts } = scanner;
  if (!node || ts.isTypePredicateNode(node)) return undefined;
  const same = checker.getNonNullableType(checker.getTypeFromTypeNode(node)) === checker.getNonNullableType(type);
  return same ? refOfNode(scanner, node) : undefined;
}

function describeSlot(
  origins: Origins,
  scanner: Scanner,
  type: TS.Type,
  node: TS.TypeNode | undefined,
): TypeDescription {
  return describeType(origins, scanner, type, writtenRef(scanner, type, node));
}

export function describeParameters(
  origins: Origins,
  scanner: Scanner,
  signature: TS.Signature,
): ParameterDescription[] {
  const { ts, checker } = scanner;
  return signature.getParameters().map((symbol) => {
    const node =
      symbol.valueDeclaration && ts.isParameter(symbol.valueDeclaration) ? symbol.valueDeclaration : undefined;
    const declared = checker.getTypeOfSymbol(symbol);
    const type = describeSlot(origins, scanner, declared, node?.type);
    if (node?.dotDotDotToken) return { name: symbol.name, type: "element" in type ? type.element : ANY, rest: true };
    const takesUndefined = declared.isUnion() && declared.types.some(({ flags }) => flags & ts.TypeFlags.Undefined);
    const optional = takesUndefined || (node && checker.isOptionalParameter(node));
    const annotated =
      node && (ts.getDecorators(node)?.length || (node.type && typeLevelAnnotations(scanner, node.type).length));
    return { name: symbol.name, type, ...(optional && { optional }), ...(annotated ? { annotated: true } : {}) };
  });
}

function describeMethod(origins: Origins, scanner: Scanner, name: string, signature: TS.Signature): MethodDescription {
  const { checker } = scanner;
  const result = checker.getReturnTypeOfSignature(signature);
  const async = /^Promise(Like)?$/.test(result.getSymbol()?.name ?? "");
  const written = writtenRef(scanner, result, signature.declaration?.type as TS.TypeNode | undefined);
  const settled = async ? (checker.getAwaitedType(result) ?? result) : result;
  const returns = describeType(
    origins,
    scanner,
    settled,
    written && (!async || awaited(written) !== written) ? awaited(written) : undefined,
  );
  return { name, parameters: describeParameters(origins, scanner, signature), returns, ...(async && { async }) };
}

function isReadOnly({ ts }: Scanner, symbol: TS.Symbol, modifiers: TS.ModifierFlags): boolean {
  const onlyGetter = symbol.flags & ts.SymbolFlags.GetAccessor && !(symbol.flags & ts.SymbolFlags.SetAccessor);
  return !!(modifiers & ts.ModifierFlags.Readonly || onlyGetter);
}

export function describeMembers(origins: Origins, scanner: Scanner, type: TS.Type): MembersDescription {
  const { ts, checker } = scanner;
  const fields: FieldDescription[] = [];
  const methods: MethodDescription[] = [];
  let needsMethods = false;
  for (const symbol of checker.getPropertiesOfType(type)) {
    const { name } = symbol;
    if (/^(__[@#]|#)/.test(name) || symbol.flags & ts.SymbolFlags.Prototype) continue;
    const setter = symbol.declarations?.find(ts.isSetAccessor);
    const declaration = setter ?? symbol.valueDeclaration ?? symbol.declarations?.[0];
    const modifiers = declaration ? ts.getCombinedModifierFlags(declaration) : 0;
    const hidden =
      modifiers & ts.ModifierFlags.Private
        ? "private"
        : modifiers & ts.ModifierFlags.Protected
          ? "protected"
          : undefined;
    const optional = !!(symbol.flags & ts.SymbolFlags.Optional);
    const own = checker.getTypeOfSymbol(symbol);
    const signatures = checker.getNonNullableType(own).getCallSignatures();
    const traits = {
      ...(hidden && { hidden: true }),
      ...(modifiers & ts.ModifierFlags.Abstract ? { abstract: true } : {}),
    };
    methods.push(
      ...signatures.map((signature) => ({ ...describeMethod(origins, scanner, name, signature), ...traits })),
    );
    needsMethods ||= !!(symbol.flags & ts.SymbolFlags.Method) && !optional;
    if (symbol.flags & ts.SymbolFlags.Method) continue;

    // A setter may take more than its getter gives.
    const node = setter ? setter.parameters[0]?.type : (declaration as TS.PropertyDeclaration | undefined)?.type;
    const taken = setter && node ? checker.getTypeFromTypeNode(node) : own;
    const closed = hidden ?? (isReadOnly(scanner, symbol, modifiers) ? "read-only" : undefined);
    const widened = node ? taken : checker.getBaseTypeOfLiteralType(taken);
    const described = hidden ? ANY : describeSlot(origins, scanner, widened, node);
    fields.push({ name, type: described, ...(optional && { optional }), ...(closed && { closed }) });
  }
  const isClass = (part: TS.Type): boolean => !!((part.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class);
  const plain = !needsMethods && !(type.isIntersection() ? type.types : [type]).some(isClass) && fields.length > 0;
  const index = plain ? checker.getIndexTypeOfType(type, ts.IndexKind.String) : undefined;
  return { fields, methods, ...(plain && { plain }), ...(index && { others: describeType(origins, scanner, index) }) };
}
