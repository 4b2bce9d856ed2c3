import type { CallValue } from "../model/advice.js";
import type { TypeDeclaration } from "../model/declarations.js";
import { fits } from "../model/fits.js";
import { keyOf, type TypeIndex } from "../model/type-index.js";
import { UNDEFINED, UNKNOWN, type NamedType, type TypeKey, type TypeRef } from "../model/types.js";
import { oncePer } from "../once.js";
import { aliased, literalOf } from "./type-pattern.js";
import { allOf, anyOf, isUntestable, negate, type Verdict } from "./verdict.js";

export function isAnything(type: TypeRef): boolean {
  if (type.kind === "parameter") return !type.constraint || isAnything(type.constraint);
  return type.kind === "primitive" && (type.name === "any" || type.name === "unknown");
}

/** Whether a value that is declared as one type has another: decided here if the types allow, else a test. */
export function hasType(types: TypeIndex, value: CallValue, declared: TypeRef, wanted: TypeRef): Verdict {
  if (isAnything(wanted)) return true;
  const members = alternatives(types, declared, wanted);
  const verdicts = members.map((member) => memberHasType(types, value, member, wanted));
  if (verdicts.every((verdict) => verdict === true)) return members.length > 0;
  if (!verdicts.includes(true)) return anyOf(verdicts);

  // The members that fit must be told from the others, by testing for either group.
  const fitting = members.filter((_, index) => verdicts[index] === true);
  const others = members.filter((_, index) => verdicts[index] !== true);
  const among = (group: TypeRef[]): Verdict => anyOf(group.map((member) => recognise(types, value, UNKNOWN, member)));
  const partly = verdicts.filter((verdict) => verdict !== true);
  const fitsPlainly = (group: TypeRef[]): boolean =>
    group.every((member) => member.kind === "primitive" && member.name !== "object");
  const ways: (() => Verdict)[] = [() => among(fitting), () => negate(among(others))];
  if (fitsPlainly(others) && !fitsPlainly(fitting)) ways.reverse();
  // `instanceof` cannot tell `Box<A>` from `Box<B>`.
  const alike = fitting.some((one) => others.some((other) => erased(one) === erased(other)));
  const told = alike ? undefined : ways.map((way) => way()).find((verdict) => !isUntestable(verdict));
  return told === undefined ? untestable(types, declared, wanted) : anyOf([told, ...partly]);
}

function erased(type: TypeRef): string {
  return type.kind === "named" ? type.key : type.kind === "array" ? "[]" : keyOf(type);
}

function untestable(types: TypeIndex, declared: TypeRef, wanted: TypeRef): Verdict {
  return { kind: "untestable", declared: types.text(declared), wanted: types.text(wanted) };
}

/** The members of a union, through aliases and constraints. */
function alternatives(types: TypeIndex, type: TypeRef, wanted: TypeRef, seen = new Set<TypeKey>()): TypeRef[] {
  if (type.kind === "union") return type.members.flatMap((member) => alternatives(types, member, wanted, seen));
  if (type.kind === "parameter") return alternatives(types, type.constraint ?? UNKNOWN, wanted, seen);
  if (type.kind === "primitive") return type.name === "never" ? [] : [type.name === "void" ? UNDEFINED : type];
  const target = aliased(types, type);
  if (!target || target.kind === "anonymous" || seen.has(erased(type)) || surely(types, type, wanted)) return [type];
  return alternatives(types, target, wanted, new Set(seen).add(erased(type)));
}

/** Whether every value of the first type has the second. */
function surely(types: TypeIndex, have: TypeRef, wanted: TypeRef, depth = 0): boolean {
  if (isAnything(wanted) || keyOf(have) === keyOf(wanted)) return true;
  if (isAnything(have) || depth > 20) return false;
  const sure = (one: TypeRef, other: TypeRef): boolean => surely(types, one, other, depth + 1);
  if (have.kind === "union") return have.members.every((member) => sure(member, wanted));
  if (have.kind === "parameter") return sure(have.constraint!, wanted);
  if (wanted.kind === "union") return wanted.members.some((member) => sure(have, member));
  if (wanted.kind === "intersection") return wanted.members.every((member) => sure(have, member));
  if (wanted.kind === "parameter") return sure(have, wanted.constraint!);
  if (have.kind === "intersection") return have.members.some((member) => sure(member, wanted));
  if (have.kind === "array" && wanted.kind === "array") return sure(have.element, wanted.element);
  if (have.kind === "named" && wanted.kind === "named" && types.isSubtype(have.key, wanted.key)) {
    return wanted.args.every(isAnything) || fits(types, have, wanted);
  }
  const behind =
    have.kind === "named" && types.get(have.key)?.kind === "enum" ? types.get(have.key)?.target : aliased(types, have);
  if (behind && sure(behind, wanted)) return true;
  const meant = aliased(types, wanted);
  if (meant) return sure(have, meant);
  if (keyOf(wanted) === "#Function") return have.kind === "anonymous" && have.callable;
  if (wanted.kind !== "primitive") return false;
  if (have.kind !== "primitive") return wanted.name === "object" && (!behind || behind.kind === "anonymous");
  if (wanted.literal) return literalOf(have) === literalOf(wanted);
  return have.name === wanted.name || (wanted.name === "void" && have.name === "undefined");
}

function memberHasType(types: TypeIndex, value: CallValue, have: TypeRef, wanted: TypeRef): Verdict {
  if (surely(types, have, wanted)) return true;
  const options = alternatives(types, wanted, { kind: "primitive", name: "never" });
  return anyOf(options.map((option) => recognise(types, value, have, option)));
}

/** A test that finds the values of `wanted` among those of `have`, which is wider or unrelated. Neither is a union. */
function recognise(types: TypeIndex, value: CallValue, have: TypeRef, wanted: TypeRef): Verdict {
  const anything = isAnything(have);
  const anyObject = anything || keyOf(have) === "object";
  switch (wanted.kind) {
    case "primitive": {
      const literal = literalOf(wanted) ?? (wanted.name === "null" ? "null" : undefined);
      if (literal) return (anything || keyOf(have) === wanted.name) && { kind: "equals", value, literal };
      if (!anything) return false;
      if (wanted.name !== "object") return { kind: "typeof", value, name: wanted.name };
      const object = allOf([
        { kind: "typeof", value, name: "object" },
        negate({ kind: "equals", value, literal: "null" }),
      ]);
      return anyOf([object, { kind: "typeof", value, name: "function" }]);
    }
    case "array":
      return anyObject && { kind: "is-array", value };
    case "intersection":
      return allOf(wanted.members.map((member) => memberHasType(types, value, have, member)));
    case "anonymous":
      return (
        anyObject && (wanted.callable ? { kind: "typeof", value, name: "function" } : untestable(types, have, wanted))
      );
    case "named": {
      const declaration = types.get(wanted.key);
      if (wanted.key === "#Function") return anyObject && { kind: "typeof", value, name: "function" };
      if (declaration?.kind === "enum") return anything && untestable(types, have, wanted);
      if (declaration?.kind === "alias")
        return !!declaration.target && recognise(types, value, have, declaration.target);
      return (
        (anyObject || have.kind === "named") &&
        instanceTest(types, value, anyObject ? undefined : (have as NamedType), wanted)
      );
    }
    default:
      return untestable(types, have, wanted);
  }
}

function instanceTest(types: TypeIndex, value: CallValue, have: NamedType | undefined, wanted: NamedType): Verdict {
  // The same type with other type arguments, which no test can see.
  if (have && types.isSubtype(have.key, wanted.key)) return false;
  const narrower = !have || types.isSubtype(wanted.key, have.key);
  const declaration = types.get(wanted.key);
  if (narrower && declaration?.source) return { kind: "instanceof", value, class: wanted.key };
  const below = types.derived(classesBelow)(wanted.key);
  const classes = below.filter(({ key }) => !have || types.isSubtype(key, have.key));
  const keys = new Set(classes.map(({ key }) => key));
  const topmost = classes.filter((type) => !type.extends.some(({ key }) => keys.has(key)));
  if (topmost.length === 0) return narrower && untestable(types, have ?? UNKNOWN, wanted);
  return anyOf(topmost.map(({ key }) => ({ kind: "instanceof", value, class: key })));
}

/** Types are nominal, so an interface is recognised by the classes that declare it. */
const classesBelow = (types: TypeIndex): ((key: TypeKey) => readonly TypeDeclaration[]) =>
  oncePer((key) =>
    [...types.all()]
      .filter((type) => type.source && type.origin !== "package" && types.isSubtype(type.key, key))
      .sort((a, b) => (a.key < b.key ? -1 : 1)),
  );
