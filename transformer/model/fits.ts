import { keyOf, substitute, type TypeIndex } from "./type-index.js";
import type { NamedType, TypeRef, Variance } from "./types.js";

export const UNDEFINED: TypeRef = { kind: "primitive", name: "undefined" };
export const NULL: TypeRef = { kind: "primitive", name: "null" };

const isPrimitive = (type: TypeRef, ...names: string[]): boolean =>
  type.kind === "primitive" && names.includes(type.name);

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

/** Whether `have` declares itself to be a `wanted`. Shape never counts, and type arguments follow variance. */
export function fits(types: TypeIndex, have: TypeRef, wanted: TypeRef, depth = 0): boolean {
  // Aliases can refer to themselves.
  if (depth > 24) return false;
  const inner = (a: TypeRef, b: TypeRef): boolean => fits(types, a, b, depth + 1);
  if (isPrimitive(wanted, "any", "unknown") || isPrimitive(have, "any", "never")) return true;
  if (wanted.kind === "parameter") return !wanted.constraint || inner(have, wanted.constraint);
  if (have.kind === "parameter") return !!have.constraint && inner(have.constraint, wanted);
  if (have.kind === "union") return have.members.every((member) => inner(member, wanted));
  if (wanted.kind === "intersection") return wanted.members.every((member) => inner(have, member));
  if (wanted.kind === "union" && wanted.members.some((member) => inner(have, member))) return true;
  if (have.kind === "intersection") return have.members.some((member) => inner(member, wanted));
  if (have.kind === "named" && wanted.kind === "named" && declares(types, have, wanted, depth)) return true;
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
          argumentFits(types, part, wanted.parts![index]!, "invariant", depth + 1);
        return have.form === wanted.form && have.parts.every(isSame);
      }
      return (!!have.origin && have.origin === wanted.origin) || (depth > 0 && have.text === wanted.text);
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

function declares(types: TypeIndex, have: NamedType, wanted: NamedType, depth: number): boolean {
  if (!types.isSubtype(have.key, wanted.key)) return false;
  if (wanted.member) return have.member === wanted.member;
  if (wanted.args.length === 0) return true;
  const parameters = types.get(wanted.key)?.typeParameters ?? [];
  const argumentsFit = (ancestor: NamedType): boolean =>
    wanted.args.every((arg, index) =>
      argumentFits(types, ancestor.args[index], arg, parameters[index]?.variance ?? "invariant", depth + 1),
    );
  return types.ancestors(have).some((ancestor) => ancestor.key === wanted.key && argumentsFit(ancestor));
}

function argumentFits(
  types: TypeIndex,
  have: TypeRef | undefined,
  wanted: TypeRef,
  variance: Variance,
  depth: number,
): boolean {
  // `Store<any>` and `Store<unknown>` ask for every store, and a generic bean serves every argument in its bounds.
  if (!have || isPrimitive(wanted, "any", "unknown") || isPrimitive(have, "any")) return true;
  if (wanted.kind === "parameter")
    return wanted.name !== "?" || have.kind === "parameter" || fits(types, have, wanted, depth);
  if (have.kind === "parameter") return !have.constraint || fits(types, wanted, have.constraint, depth);
  const up = variance === "contravariant" || fits(types, have, wanted, depth);
  return up && (variance === "covariant" || fits(types, wanted, have, depth));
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
