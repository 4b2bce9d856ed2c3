// Methods that no class or interface lists by name. They are advised from outside, like those of a package's class.
import type TS from "typescript";
import type { Method } from "../model/declarations.js";
import type { NamedType, TypeKey } from "../model/types.js";
import { homeOf, placeOf } from "./identity.js";
import { resultOf } from "./members.js";
import { hasModifier, type Scanner } from "./scanner.js";
import { parametersOf } from "./slots.js";
import { refOfType } from "./type-refs.js";

/** The methods of an object type without a name, such as an object literal's or that of `ReturnType<typeof connect>`. */
export function methodsOfShape(scanner: Scanner, type: TS.Type, owner: TypeKey): Method[] {
  const { ts, checker } = scanner;
  if (refOfType(scanner, type, 0, false).kind !== "anonymous") return [];
  return type.getProperties().flatMap((property): Method[] => {
    const { name, flags, declarations: [place] = [] } = property;
    if (flags & ts.SymbolFlags.Accessor || name.startsWith("__@")) return [];
    if (place && homeOf(scanner, place).origin === "global") return [];
    const signatures = checker.getNonNullableType(checker.getTypeOfSymbol(property)).getCallSignatures();
    const overloads = signatures
      .flatMap(({ declaration }) => (declaration && !ts.isJSDocSignature(declaration) ? declaration : []))
      .sort((a, b) => b.parameters.length - a.parameters.length);
    const [fn] = overloads;
    if (!fn) return [];
    const result = resultOf(scanner, fn);
    const disagree = overloads.some((other) => resultOf(scanner, other).result !== result.result);
    return [
      {
        name,
        form: "method",
        visibility: "public",
        static: false,
        abstract: true,
        async: hasModifier(scanner, fn, ts.SyntaxKind.AsyncKeyword),
        parameters: parametersOf(scanner, fn, { owner, member: name, injectable: false }),
        ...result,
        ...(disagree && { result: "maybe" }),
        annotations: [],
        at: placeOf(scanner, ts.getNameOfDeclaration(place ?? fn) ?? fn),
      },
    ];
  });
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
