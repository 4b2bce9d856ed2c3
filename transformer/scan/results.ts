// What a method returns, and how it hands that back.
import type TS from "typescript";
import type { Method, ResultKind } from "../model/declarations.js";
import { hasModifier, type Scanner } from "./scanner.js";
import { ANY, refOfNode, refOfType } from "./type-refs.js";

export function resultKindOf(scanner: Scanner, type: TS.Type): ResultKind {
  const { ts, checker } = scanner;
  if (type.isUnion()) {
    const kinds = new Set(type.types.map((member) => resultKindOf(scanner, member)));
    if (kinds.has("promise") || kinds.has("maybe")) return kinds.size === 1 ? [...kinds][0]! : "maybe";
    return "sync";
  }
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return "maybe";
  if (type.flags & ts.TypeFlags.Instantiable) {
    const bound = checker.getBaseConstraintOfType(type);
    return bound && bound !== type ? resultKindOf(scanner, bound) : "maybe";
  }
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return "sync";
  const name = type.getSymbol()?.name;
  if (name === "Promise" || name === "PromiseLike") return "promise";
  if (name === "Generator") return "generator";
  if (name === "AsyncGenerator") return "async-generator";
  if (!type.getProperty("then")) return "sync";
  // A query builder has `then` too, and must not be awaited. A promise's subclass says so with its tag.
  return type.getProperties().some((property) => property.name.startsWith("__@toStringTag")) ? "promise" : "sync";
}

export function resultOf(
  scanner: Scanner,
  fn: TS.SignatureDeclaration,
  instantiated?: TS.Signature,
): Pick<Method, "returns" | "result" | "ownPromise"> {
  const { ts, checker } = scanner;
  const declared = checker.getSignatureFromDeclaration(fn);
  const signature = instantiated ?? declared;
  const type = signature && checker.getReturnTypeOfSignature(signature);
  const isAsync = hasModifier(scanner, fn, ts.SyntaxKind.AsyncKeyword);
  const written =
    signature === declared && fn.type && !ts.isTypePredicateNode(fn.type) ? refOfNode(scanner, fn.type) : undefined;
  const returns = written ?? (type ? refOfType(scanner, type) : ANY);
  if ((fn as TS.MethodDeclaration).asteriskToken) return { returns, result: isAsync ? "async-generator" : "generator" };
  if (isAsync || !type) return { returns, result: isAsync ? "promise" : "maybe" };
  const result = resultKindOf(scanner, type);
  const bound = checker.getBaseConstraintOfType(type) ?? type;
  const isPlain = (member: TS.Type): boolean => /^Promise(Like)?$/.test(member.getSymbol()?.name ?? "");
  return {
    returns,
    result,
    ownPromise: result === "promise" && !(bound.isUnion() ? bound.types : [bound]).every(isPlain),
  };
}
