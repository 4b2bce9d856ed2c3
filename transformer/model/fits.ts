import { keyOf, substitute, type TypeIndex } from "./type-index.js";
import { isPrimitive, type AnonymousType, type NamedType, type TypeRef, type Variance } from "./types.js";

/** What an alias or enum stands for in this use of it. */
export function targetOf(types: TypeIndex, type: TypeRef): TypeRef | undefined {
  if (type.kind !== "named") return undefined;
  const target = types.get(type.key)?.target;
  return target && substitute(target, types.bindings(type));
}

/** The members of a union. An alias of a union is listed with its members, as it is a key of its own. */
export function alternatives(types: TypeIndex, type: TypeRef, depth = 0): TypeRef[] {
  if (type.kind === "union") return type.members.flatMap((member) => alternatives(types, member, depth));
  const target = depth < 8 ? targetOf(types, type) : undefined;
  const members = target?.kind === "union" ? alternatives(types, target, depth + 1) : [];
  return [type, ...members.filter((member) => member.kind === "named" || "literal" in member)];
}

/** The standard library's types that only narrow what can be done with their first argument. */
export const VIEWS = new Set(["#Readonly", "#Pick", "#Omit"]);

/** A type whose every bean will do for `wanted`: `T` for `Pick<T, K>`, or what an empty interface restates. */
export function sourceOf(types: TypeIndex, wanted: TypeRef): TypeRef | undefined {
  if (wanted.kind !== "named") return undefined;
  if (VIEWS.has(wanted.key)) return wanted.args[0];
  const restated = types.get(wanted.key)?.restates;
  return restated && substitute(restated, types.bindings(wanted));
}

/** `T` for `Readonly<T>`, and any other type as it is. */
export function mutable(type: TypeRef): TypeRef {
  return type.kind === "named" && type.key === "#Readonly" && type.args[0] ? type.args[0] : type;
}

/** In a collection, a generic type that is written without arguments asks for all within their defaults. */
export function asElement(type: TypeRef): TypeRef {
  if (type.kind !== "named" || !type.raw) return type;
  return { ...type, raw: false, args: type.args.map((constraint) => ({ kind: "parameter", name: "?", constraint })) };
}

/** What a comparison lets pass beyond the rules, for when no bean fits by those. */
export interface Leeway {
  /** An alias is the type that it stands for, as it is to the checker. */
  readonly aliases?: boolean;
  /** A type may come from another version of its package, if it has the members. */
  readonly versions?: boolean;
}

/** One question to `fits`. */
interface Comparison extends Leeway {
  readonly types: TypeIndex;
  /** The answers for pairs of type arguments. A pair that is still being compared counts as no fit. */
  answers?: Map<TypeRef, Map<TypeRef, boolean>>;
  steps: number;
}

// Aliases can refer to themselves, and a class can implement an ever larger type.
const MAX_DEPTH = 600;
const MAX_STEPS = 1_000_000;

/** Whether `have` declares itself to be a `wanted`. Shape never counts, and type arguments follow variance. */
export function fits(types: TypeIndex, have: TypeRef, wanted: TypeRef, leeway?: Leeway): boolean {
  return compare({ types, steps: 0, ...leeway }, have, wanted, 0);
}

/** What the checker takes an alias without type parameters for. */
export function pastAlias(types: TypeIndex, type: TypeRef): TypeRef | undefined {
  const alias = type.kind === "named" && type.args.length === 0 ? types.get(type.key) : undefined;
  return alias?.kind === "alias" ? (alias.inferredAs ?? alias.target) : undefined;
}

/** Whether two anonymous types read the same. A library that an earlier release compiled has no digests. */
export function readAlike(a: AnonymousType, b: AnonymousType): boolean {
  return a.text === b.text && (!a.digest || !b.digest || a.digest === b.digest);
}

function compare(comparison: Comparison, have: TypeRef, wanted: TypeRef, depth: number): boolean {
  if (depth > MAX_DEPTH || comparison.steps++ > MAX_STEPS) return false;
  const { types } = comparison;
  const inner = (a: TypeRef, b: TypeRef): boolean => compare(comparison, a, b, depth + 1);
  if (comparison.aliases && !(have.kind === "named" && wanted.kind === "named" && have.key === wanted.key)) {
    const [a, b] = [pastAlias(types, have), pastAlias(types, wanted)];
    if (a ?? b) return compareOnce(comparison, a ?? have, b ?? wanted, depth + 1);
  }
  if (isPrimitive(wanted, "any", "unknown") || isPrimitive(have, "any", "never")) return true;
  if (wanted.kind === "parameter") return !wanted.constraint || inner(have, wanted.constraint);
  if (have.kind === "parameter") return !!have.constraint && inner(have.constraint, wanted);
  if (have.kind === "union") return have.members.every((member) => inner(member, wanted));
  if (wanted.kind === "intersection") return wanted.members.every((member) => inner(have, member));
  if (wanted.kind === "union" && wanted.members.some((member) => inner(have, member))) return true;
  if (have.kind === "intersection") return have.members.some((member) => inner(member, wanted));
  if (have.kind === "named" && wanted.kind === "named" && declares(comparison, have, wanted, depth)) return true;
  const source = sourceOf(types, wanted);
  if (source && inner(have, source)) return true;
  if (mutable(have) !== have && inner(mutable(have), wanted)) return true;

  const haveTarget = targetOf(types, have);
  const wantedTarget = targetOf(types, wanted);
  // Two aliases are two keys, even for the same type.
  if (haveTarget) return !wantedTarget && inner(haveTarget, wanted);
  if (wantedTarget) return hasIdentity(wantedTarget) && inner(have, wantedTarget);

  switch (wanted.kind) {
    case "primitive":
      if (have.kind !== "primitive") return wanted.name === "object";
      if (wanted.name === "void") return isPrimitive(have, "void", "undefined");
      return have.name === wanted.name && (wanted.literal === undefined || wanted.literal === have.literal);
    case "array":
      return have.kind === "array" && inner(have.element, wanted.element);
    case "anonymous":
      if (have.kind !== "anonymous") return false;
      if (have.parts && wanted.parts) {
        const isSame = (part: TypeRef, index: number): boolean =>
          argumentFits(comparison, part, wanted.parts![index]!, "invariant", depth + 1);
        return have.form === wanted.form && have.parts.every(isSame);
      }
      return (!!have.origin && have.origin === wanted.origin) || (depth > 0 && readAlike(have, wanted));
    default:
      return false;
  }
}

/** Whether a type picks out beans by itself, which a bare primitive or function type does not. */
export function hasIdentity(type: TypeRef): boolean {
  if (type.kind === "intersection") return type.members.every(hasIdentity);
  if (type.kind === "union")
    return type.members.every((member) => hasIdentity(member) || isPrimitive(member, "undefined", "null"));
  return type.kind === "named" || (type.kind === "anonymous" && type.origin !== undefined);
}

function declares(comparison: Comparison, have: NamedType, wanted: NamedType, depth: number): boolean {
  const { types, versions } = comparison;
  const substitutes = versions ? types.get(wanted.key)?.copy?.substitutes : undefined;
  const key = types.isSubtype(have.key, wanted.key)
    ? wanted.key
    : substitutes?.find((other) => types.isSubtype(have.key, other));
  if (key === undefined) return false;
  if (wanted.member) return have.member === wanted.member;
  if (wanted.args.length === 0) return true;
  const parameters = types.get(wanted.key)?.typeParameters ?? [];
  const argumentsFit = (ancestor: NamedType): boolean =>
    wanted.args.every((arg, index) =>
      argumentFits(comparison, ancestor.args[index], arg, parameters[index]?.variance ?? "invariant", depth + 1),
    );
  if (have.key === key) return argumentsFit(have);
  return types.ancestors(have).some((ancestor) => ancestor.key === key && argumentsFit(ancestor));
}

/** Invariant arguments are compared both ways, which without the memory would double the work at each level. */
function compareOnce(comparison: Comparison, have: TypeRef, wanted: TypeRef, depth: number): boolean {
  const answers = (comparison.answers ??= new Map<TypeRef, Map<TypeRef, boolean>>());
  const known = answers.get(have) ?? answers.set(have, new Map()).get(have)!;
  if (!known.has(wanted)) known.set(wanted, false).set(wanted, compare(comparison, have, wanted, depth));
  return known.get(wanted)!;
}

function argumentFits(
  comparison: Comparison,
  have: TypeRef | undefined,
  wanted: TypeRef,
  variance: Variance,
  depth: number,
): boolean {
  const inner = (a: TypeRef, b: TypeRef): boolean => compareOnce(comparison, a, b, depth);
  // `Store<any>` and `Store<unknown>` ask for every store, and a generic bean serves every argument in its bounds.
  if (!have || isPrimitive(wanted, "any", "unknown") || isPrimitive(have, "any")) return true;
  if (wanted.kind === "parameter") return wanted.name !== "?" || have.kind === "parameter" || inner(have, wanted);
  if (have.kind === "parameter") return !have.constraint || inner(wanted, have.constraint);
  const up = variance === "contravariant" || inner(have, wanted);
  return up && (variance === "covariant" || inner(wanted, have));
}

/** What `typeof` and `Array.isArray` take the values of a type for, if not for plain objects. */
export function outwardShapeOf(
  types: TypeIndex,
  type: TypeRef,
  seen: readonly TypeRef[] = [],
): "function" | "array" | undefined {
  const first = (parts: readonly (TypeRef | undefined)[]): "function" | "array" | undefined =>
    parts
      .map((part) => (part && !seen.includes(part) ? outwardShapeOf(types, part, [...seen, part]) : undefined))
      .find(Boolean);
  switch (type.kind) {
    case "array":
      return "array";
    case "anonymous":
      return type.callable || type.constructible ? "function" : undefined;
    case "union":
    case "intersection":
      return first(type.members);
    case "named": {
      if (mutable(type) !== type) return first([mutable(type)]) === "array" ? "array" : undefined;
      const declarations = types.ancestors(type).map(({ key }) => types.get(key));
      if (declarations.some((each) => each?.callable || each?.key === "#Function")) return "function";
      return first(declarations.map((each) => each?.target));
    }
    default:
      return undefined;
  }
}

/** `T` for `Promise<T>`, and any other type as it is. */
export function awaited(type: TypeRef): TypeRef {
  if (type.kind === "named" && (type.key === "#Promise" || type.key === "#PromiseLike")) return type.args[0] ?? type;
  return type;
}

/** What a factory's result comes to once it is awaited: `T` for `T | Promise<T>` too, and for an alias of that. */
export function settled(types: TypeIndex, type: TypeRef): TypeRef {
  const written = targetOf(types, type) ?? type;
  if (written.kind !== "union" || written.members.every((member) => awaited(member) === member)) return awaited(type);
  const members = [...new Map(written.members.map(awaited).map((member) => [keyOf(member), member])).values()];
  return members.length === 1 ? members[0]! : { kind: "union", members };
}
