// What the cache needs the type checker for: whether its functions fit their method, and what its keys are made of.
import type TS from "typescript";
import { findPart, type DataType, type Described } from "../../../runtime/data/data-type.js";
import type { AnnotationUse, Method } from "../../model/declarations.js";
import type { TypeKey } from "../../model/types.js";
import { option } from "../../model/values.js";
import { describeData } from "../../scan/data-types.js";
import type { ScanHooks } from "../../scan/hooks.js";
import type { Scanner } from "../../scan/scanner.js";
import {
  argumentNodeOf,
  argumentsOf,
  checkFunction,
  functionIn,
  givenTypeOf,
  parameterTypesOf,
  type Given,
} from "../wrappers/scan.js";
import { unusableCacheKey } from "./messages.js";
import { outlineOf } from "./outlines.js";
import { cacheUsesOf, isSet } from "./uses.js";

type Type = DataType<TypeKey>;

/** What a type is, if the runtime cannot make a key of it. */
function unusable(type: Type): string | undefined {
  if (typeof type === "string") return type === "function" || type === "symbol" ? `a ${type}` : undefined;
  if ("opaque" in type) return type.opaque;
  if ("global" in type) return ["Date", "URL", "Uint8Array", "Buffer"].includes(type.global) ? undefined : type.global;
  return "instance" in type || ("fields" in type && type.class) ? `an instance of ${type.name}` : undefined;
}

/** Reports the first part of a key that is not data. `names` are what the message calls each of the types. */
function checkKey(
  scanner: Scanner,
  use: AnnotationUse,
  method: Method,
  { types, shared }: Described<TypeKey>,
  names: readonly string[] | undefined,
): boolean {
  for (const [index, type] of types.entries()) {
    // A type parameter may well stand for an id. If it does not, the call says so.
    const isBad = (part: Type): boolean =>
      !!unusable(part) && (typeof part === "string" || !("opaque" in part) || /[<(]/.test(part.opaque));
    const found = type === "undefined" && !names ? { path: "", type } : findPart(type, shared, isBad);
    if (!found) continue;
    const part = names ? `'${names[index]}${found.path}'` : `the key${found.path}`;
    const facts = { at: use.at, decorator: use.name, method: method.name, part, isOwn: !names };
    scanner.report(unusableCacheKey({ ...facts, type: unusable(found.type) ?? "undefined" }));
    return false;
  }
  return true;
}

function defaultKey(scanner: Scanner, fn: TS.SignatureDeclaration, method: Method, use: AnnotationUse): Type {
  const { parameters } = method;
  const described = describeData(scanner, parameterTypesOf(scanner, fn));
  const names = parameters.map(({ name }) => name);
  if (!checkKey(scanner, use, method, described, names)) return "unknown";
  if (parameters.at(-1)?.rest) return { array: "unknown" };
  const { types, shared } = described;
  return outlineOf(types.length === 1 ? types[0]! : { tuple: types, required: types.length }, shared);
}

function ownKey(
  scanner: Scanner,
  key: TS.Signature,
  given: readonly Given[],
  method: Method,
  use: AnnotationUse,
): Type {
  const { ts } = scanner;
  const { declaration } = key;
  const body = declaration && ts.isArrowFunction(declaration) ? declaration.body : undefined;
  const described = describeData(scanner, [
    (body && givenTypeOf(scanner, body, declaration!, given)) ?? key.getReturnType(),
  ]);
  return checkKey(scanner, use, method, described, undefined)
    ? outlineOf(described.types[0]!, described.shared)
    : "unknown";
}

/** Gives outlines of the method's result and of each annotation's key, which `outlinesOf` reads. */
export const describeCaching: NonNullable<ScanHooks["method"]> = (scanner, fn, method) => {
  const uses = cacheUsesOf(method);
  if (uses.length === 0) return undefined;
  const { checker } = scanner;
  const returned = checker.getReturnTypeOfSignature(checker.getSignatureFromDeclaration(fn)!);
  const result = checker.getAwaitedType(returned) ?? returned;
  const given = argumentsOf(scanner, fn, method);
  const keys = uses.map((use): Type => {
    const options = argumentNodeOf(scanner, fn, method.annotations, use, 1);
    const fits = (name: string, values: readonly Given[]): boolean =>
      checkFunction(scanner, functionIn(scanner, options, name), values, { use, option: name, method });
    fits("condition", given);
    fits("unless", [{ name: "the result", type: result }]);
    const key = functionIn(scanner, options, "key");
    if (key) return fits("key", given) ? ownKey(scanner, key, given, method, use) : "unknown";
    const mayHaveKey = use.args[1]?.kind === "dynamic" ? !options : !!option(use.args[1], "key");
    const mayClear =
      isSet(use, "allEntries") ||
      option(use.args[1], "allEntries")?.kind === "dynamic" ||
      use.args[1]?.kind === "dynamic";
    return mayHaveKey || (use.name === "CacheEvict" && mayClear) ? "unknown" : defaultKey(scanner, fn, method, use);
  });
  const { types, shared } = describeData(scanner, [result]);
  return { cache: { types: [outlineOf(types[0]!, shared), ...keys], shared: [] } };
};
