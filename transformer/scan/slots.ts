// Parameters and fields: the places where values are injected or bound.
import type TS from "typescript";
import { merged } from "../../runtime/core/merged.js";
import { JOIN_POINTS } from "../model/advice.js";
import type { AnnotationUse, Parameter, PropertyType, Slot } from "../model/declarations.js";
import type { TypeKey, TypeRef } from "../model/types.js";
import { isAnnotation } from "./annotation-symbols.js";
import { annotationsOf, typeLevelAnnotations } from "./annotations.js";
import { keyOfSymbol, placeOf } from "./identity.js";
import { symbolAt, type Scanner } from "./scanner.js";
import { aliasDeclarationOf, refOfNode, refOfType, refPastAlias, withoutUndefined } from "./type-refs.js";
import { configuredField, settingOf } from "./setting-slots.js";

export type SlotNode = TS.ParameterDeclaration | TS.PropertyDeclaration | TS.PropertySignature;

function typeOfSlot(scanner: Scanner, node: SlotNode): TypeRef {
  const { checker } = scanner;
  if (node.type) return refOfNode(scanner, node.type);
  return refOfType(scanner, checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(node)));
}

export function slotOf(
  scanner: Scanner,
  node: SlotNode,
  name: string,
  written: AnnotationUse[],
  injectable: boolean,
): Slot {
  const { type, optional } = withoutUndefined(typeOfSlot(scanner, node));
  const hasDefault = scanner.ts.isParameter(node) && !!node.initializer;
  const annotations = [
    ...written,
    ...(injectable && node.type ? typeLevelAnnotations(scanner, node.type) : configuredField(scanner, node)),
  ];
  return {
    name,
    type,
    optional: optional || hasDefault || !!node.questionToken,
    annotations,
    ...(annotations.length > 0 || injectable ? settingOf(scanner, node, annotations) : {}),
    at: placeOf(scanner, node.name),
  };
}

export function propertiesOf(scanner: Scanner, type: TS.Type): PropertyType[] {
  const { ts, checker } = scanner;
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
  return type.getProperties().map((property) => ({
    name: property.name.replace(/@\d+$/, ""),
    type: withoutUndefined(refPastAlias(scanner, checker.getTypeOfSymbol(property))).type,
    optional: (property.flags & ts.SymbolFlags.Optional) !== 0,
  }));
}

/** The annotation that a type names with `typeof`, as `AttributesOf<typeof Audited>` does. */
function annotationNamedBy(scanner: Scanner, node: TS.Node, depth = 0): TypeKey | undefined {
  const { ts } = scanner;
  const name = ts.isTypeQueryNode(node) ? node.exprName : ts.isTypeReferenceNode(node) ? node.typeName : undefined;
  const symbol = name && symbolAt(scanner, name);
  if (symbol && ts.isTypeQueryNode(node))
    return isAnnotation(scanner, symbol) ? keyOfSymbol(scanner, symbol) : undefined;
  const alias = symbol && depth < 4 ? aliasDeclarationOf(scanner, symbol) : undefined;
  if (alias && !alias.typeParameters) return annotationNamedBy(scanner, alias.type, depth + 1);
  return ts.forEachChild(node, (child) => annotationNamedBy(scanner, child, depth));
}

/** The members that a join point's type requires of its target, if it requires any. */
function targetMembersOf({ ts, checker }: Scanner, node: TS.Node, type: TypeRef): Pick<Parameter, "targetMembers"> {
  if (type.kind !== "named" || !JOIN_POINTS.includes(type.key)) return {};
  const target = checker.getTypeAtLocation(node).getProperty("target");
  const targetMembers = (target ? checker.getTypeOfSymbol(target).getApparentProperties() : [])
    .filter(({ flags, name }) => !(flags & ts.SymbolFlags.Optional) && !/^(__@|#)/.test(name) && !(name in {}))
    .map(({ name }) => name);
  return targetMembers.length > 0 ? { targetMembers } : {};
}

function destructuredBy(scanner: Scanner, node: TS.ParameterDeclaration): Pick<Parameter, "destructured"> {
  const { ts, checker } = scanner;
  if (!ts.isObjectBindingPattern(node.name)) return {};
  const names = node.name.elements.map(({ propertyName, name }) => (propertyName ?? name).getText());
  const properties = propertiesOf(scanner, checker.getNonNullableType(checker.getTypeAtLocation(node)));
  return { destructured: properties.filter(({ name }) => names.includes(name)) };
}

export interface ParameterUse {
  readonly owner: TypeKey;
  readonly member: string;
  readonly injectable: boolean;
  /** They are the parameters of advice or of a named pointcut. */
  readonly bound?: boolean;
}

export function parametersOf(scanner: Scanner, fn: TS.SignatureDeclarationBase, use: ParameterUse): Parameter[] {
  const { ts, checker } = scanner;
  return fn.parameters
    .filter(({ name }) => !(ts.isIdentifier(name) && name.text === "this"))
    .map((node, index) => {
      const name = ts.isIdentifier(node.name) ? node.name.text : `arg${index}`;
      const written = annotationsOf(scanner, node, use.owner, `${use.member}.${name}`);
      const slot = slotOf(scanner, node, name, written, use.injectable);
      const parameter = merged(slot, { rest: !!node.dotDotDotToken, ...targetMembersOf(scanner, node, slot.type) });
      if (!use.bound)
        return use.injectable && slot.optional ? { ...parameter, ...destructuredBy(scanner, node) } : parameter;
      const annotationType = node.type && annotationNamedBy(scanner, node.type);
      const type = checker.getNonNullableType(checker.getTypeAtLocation(node));
      const isData = !(type.getSymbol()?.flags ?? 0) || !(type.symbol.flags & ts.SymbolFlags.Class);
      const isOwn = parameter.type.kind === "named" && /^(weftly)?#/.test(parameter.type.key) && !annotationType;
      const properties = isData && !isOwn && parameter.type.kind !== "array" ? propertiesOf(scanner, type) : undefined;
      return { ...parameter, ...(annotationType && { annotationType }), ...(properties && { properties }) };
    });
}
