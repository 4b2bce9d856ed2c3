import { substitute, type TypeIndex } from "./type-index.js";
import type { NamedType, TypeRef, Variance } from "./types.js";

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
  return [type, ...members.filter(({ kind }) => kind === "named")];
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
      return (!!have.origin && have.origin === wanted.origin) || (depth > 0 && have.text === wanted.text);
    default:
      return false;
  }
}

/** Whether a type picks out beans by itself, which a bare primitive or function type does not. */
export function hasIdentity(type: TypeRef): boolean {
  if (type.kind === "union" || type.kind === "intersection") return type.members.every(hasIdentity);
  return type.kind === "named" || (type.kind === "anonymous" && type.origin !== undefined);
}

function declares(types: TypeIndex, have: NamedType, wanted: NamedType, depth: number): boolean {
  if (!types.isSubtype(have.key, wanted.key)) return false;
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
  if (!have || isPrimitive(wanted, "any", "unknown") || isPrimitive(have, "any") || wanted.kind === "parameter") {
    return true;
  }
  if (have.kind === "parameter") return !have.constraint || fits(types, wanted, have.constraint, depth);
  const up = variance === "contravariant" || fits(types, have, wanted, depth);
  return up && (variance === "covariant" || fits(types, wanted, have, depth));
}

/** `T` for `Promise<T>`, and any other type as it is. */
export function awaited(type: TypeRef): TypeRef {
  if (type.kind === "named" && (type.key === "#Promise" || type.key === "#PromiseLike")) return type.args[0] ?? type;
  return type;
}
