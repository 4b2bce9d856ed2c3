// A type's members, with those of its superclasses, as its type arguments make them.
import type { Field, Method, Parameter, TypeDeclaration } from "./declarations.js";
import { isGeneric, substitute, type TypeIndex } from "./type-index.js";
import type { NamedType } from "./types.js";

export interface Inherited<Member> {
  readonly member: Member;
  readonly declaring: NamedType;
  readonly declaration: TypeDeclaration;
}

/** The types that hold a type's members, nearest first: superclasses for a class, every supertype otherwise. */
export function holdersOf(types: TypeIndex, type: NamedType): readonly NamedType[] {
  return types.get(type.key)?.kind === "class" ? types.superclasses(type) : types.ancestors(type);
}

function membersIn<Member>(
  types: TypeIndex,
  holders: readonly NamedType[],
  own: (declaration: TypeDeclaration) => readonly Member[] | undefined,
): Inherited<Member>[] {
  // Every application asks this many times for each bean, and `flatMap` takes several times as long as these loops.
  const found: Inherited<Member>[] = [];
  for (const declaring of holders) {
    const declaration = types.get(declaring.key);
    for (const member of (declaration && own(declaration)) ?? [])
      found.push({ member, declaring, declaration: declaration! });
  }
  return found;
}

/** The methods that some classes declare themselves, in the order of the classes. */
export function methodsIn(types: TypeIndex, holders: readonly NamedType[]): Inherited<Method>[] {
  return membersIn(types, holders, ({ members }) => members?.methods);
}

/** Nearest class first. Overridden methods are included. */
export function methodsOf(types: TypeIndex, type: NamedType): Inherited<Method>[] {
  return methodsIn(types, holdersOf(types, type));
}

export function fieldsOf(types: TypeIndex, type: NamedType): Inherited<Field>[] {
  return membersIn(types, holdersOf(types, type), ({ members }) => members?.fields);
}

/** Keeps the nearest member of each name. `#private` members never override each other. */
export function nearestOnly<Item extends Inherited<Method | Field>>(items: readonly Item[]): Item[] {
  const seen = new Set<string>();
  return items.filter(({ member }) => {
    const id = `${member.static} ${member.name}`;
    return member.name.startsWith("#") || (!seen.has(id) && seen.add(id));
  });
}

/** Reorders members from "nearest class first" to "base class first", keeping each class's own order. */
export function baseFirst<Item extends Inherited<unknown>>(items: readonly Item[]): Item[] {
  const classes = [...new Set(items.map(({ declaration }) => declaration))].reverse();
  return classes.flatMap((holder) => items.filter(({ declaration }) => declaration === holder));
}

/** A parameter or field with its class's type arguments filled in. */
export function specialised<Slot extends Parameter | Field>(types: TypeIndex, slot: Slot, declaring: NamedType): Slot {
  return isGeneric(declaring) ? { ...slot, type: substitute(slot.type, types.bindings(declaring)) } : slot;
}

/** The parameters of the nearest constructor that does more than pass its arguments on, as a mixin's does. */
export function constructorParametersOf(types: TypeIndex, type: NamedType): Parameter[] {
  for (const holder of types.superclasses(type)) {
    const parameters = types.get(holder.key)?.members?.constructorParameters;
    const [first] = parameters ?? [];
    const passesOn = first?.rest && (first.type.kind !== "array" || first.type.element.kind === "primitive");
    if (parameters && !passesOn) return parameters.map((parameter) => specialised(types, parameter, holder));
  }
  return [];
}

/** Fields and then methods, inherited and overridden ones too. */
export function allMembersOf(types: TypeIndex, type: NamedType | undefined): (Field | Method)[] {
  return type ? [...fieldsOf(types, type), ...methodsOf(types, type)].map(({ member }) => member) : [];
}

/** The nearest method of a name. */
export function methodNamed(types: TypeIndex, type: NamedType, name: string): Inherited<Method> | undefined {
  return methodsOf(types, type).find(({ member }) => member.name === name);
}
