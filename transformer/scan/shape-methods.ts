// Methods that no class or interface lists by name. They are advised from outside, like those of a package's class.
import type TS from "typescript";
import type { Method } from "../model/declarations.js";
import type { NamedType, TypeKey } from "../model/types.js";
import { homeOf, placeOf } from "./identity.js";
import { resultOf } from "./results.js";
import { hasModifier, type Scanner } from "./scanner.js";
import { parametersOf } from "./slots.js";
import { refPastAlias } from "./type-refs.js";

function methodOfType(
  scanner: Scanner,
  type: TS.Type,
  owner: TypeKey,
  name: string,
  place: TS.Declaration | undefined,
): Method | undefined {
  const { ts, checker } = scanner;
  const declarationOf = ({ declaration }: TS.Signature): TS.SignatureDeclaration =>
    declaration as TS.SignatureDeclaration;
  const overloads = checker
    .getNonNullableType(type)
    .getCallSignatures()
    .filter(({ declaration }) => declaration && !ts.isJSDocSignature(declaration))
    .sort((a, b) => b.parameters.length - a.parameters.length);
  if (overloads.length === 0) return undefined;
  const fn = declarationOf(overloads[0]!);
  const [result, ...others] = overloads.map((each) => resultOf(scanner, declarationOf(each), each));
  return {
    name,
    form: "method",
    visibility: "public",
    static: false,
    abstract: true,
    async: hasModifier(scanner, fn, ts.SyntaxKind.AsyncKeyword),
    parameters: parametersOf(scanner, fn, { owner, member: name, injectable: false }),
    ...result!,
    ...(others.some((other) => other.result !== result!.result) && { result: "maybe" }),
    annotations: [],
    at: placeOf(scanner, ts.getNameOfDeclaration(place ?? fn) ?? fn),
  };
}

/** The methods of an object type without a name, such as an object literal's or that of `ReturnType<typeof connect>`. */
export function methodsOfShape(scanner: Scanner, type: TS.Type, owner: TypeKey): Method[] {
  const { ts, checker } = scanner;
  if (refPastAlias(scanner, type).kind !== "anonymous") return [];
  return type.getProperties().flatMap((property): Method | Method[] => {
    const { name, flags, declarations: [place] = [] } = property;
    if (flags & ts.SymbolFlags.Accessor || name.startsWith("__@")) return [];
    if (place && homeOf(scanner, place).origin === "global") return [];
    return methodOfType(scanner, checker.getTypeOfSymbol(property), owner, name, place) ?? [];
  });
}

/** The method that a property is by its type alone, as `info: LogFn` is. */
export function callableMemberOf(
  scanner: Scanner,
  member: TS.PropertyDeclaration | TS.PropertySignature,
  owner: TypeKey,
  name: string,
): Method | undefined {
  const { ts, checker } = scanner;
  // A keyword such as `string` has no children, and is most properties' type.
  if (!member.type || ts.isToken(member.type) || homeOf(scanner, member).origin === "global") return undefined;
  const type = checker.getNonNullableType(checker.getTypeFromTypeNode(member.type));
  if (type.flags & ts.TypeFlags.Instantiable || type.getConstructSignatures().length > 0) return undefined;
  const method = methodOfType(scanner, type, owner, name, member);
  return method && { ...method, form: "field" };
}

/** Declares the type of a `@Bean` method's result, if it has methods but no name. It goes by the method's name. */
export function resultShapeOf(
  scanner: Scanner,
  fn: TS.SignatureDeclaration,
  owner: TypeKey,
  name: string,
): NamedType | undefined {
  const { checker } = scanner;
  const signature = checker.getSignatureFromDeclaration(fn);
  const returned = signature && checker.getReturnTypeOfSignature(signature);
  const type = returned?.getSymbol()?.name === "Promise" ? checker.getAwaitedType(returned) : returned;
  const key = `${owner}.${name}()`;
  const methods = type ? methodsOfShape(scanner, type, key) : [];
  if (methods.length === 0) return undefined;
  const { folders, module, origin } = homeOf(scanner, fn);
  scanner.declarations.set(key, {
    key,
    name: name.replace(/^#/, ""),
    kind: "interface",
    folders,
    ...(module && { module }),
    origin,
    abstract: false,
    typeParameters: [],
    extends: [],
    implements: [],
    annotations: [],
    members: { fields: [], methods },
    at: placeOf(scanner, fn.name ?? fn),
  });
  return { kind: "named", key, args: [] };
}
