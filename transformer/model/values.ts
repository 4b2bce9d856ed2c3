// Reading annotations and their arguments.
import type { AnnotationUse, TypeDeclaration, Value } from "./declarations.js";
import type { TypeKey } from "./types.js";

export interface Annotated {
  readonly annotations: readonly AnnotationUse[];
}

/** Every use of one of Weftly's own decorators, such as `"Service"`. */
export function usesOf({ annotations }: Annotated, ...names: string[]): AnnotationUse[] {
  return annotations.filter((use) => use.origin === "weftly" && names.includes(use.name));
}

/** The use of one of Weftly's own decorators. One that is written out wins over one that a composed annotation brings. */
export function useOf(annotated: Annotated, ...names: string[]): AnnotationUse | undefined {
  let brought: AnnotationUse | undefined;
  for (const use of annotated.annotations) {
    if (use.origin !== "weftly" || !names.includes(use.name)) continue;
    if (!use.via) return use;
    brought ??= use;
  }
  return brought;
}

/** The decorators on a type and its members that the build erases. */
export function erasedUsesOf(type: TypeDeclaration): AnnotationUse[] {
  const { methods = [], fields = [] } = type.members ?? {};
  const uses = [type, ...methods, ...fields].flatMap(({ annotations }) => annotations);
  return uses.filter(({ origin }) => origin !== "foreign");
}

/** The properties of an options object. */
export function entriesOf(value: Value | undefined): readonly (readonly [string, Value])[] {
  return value?.kind === "object" ? value.entries : [];
}

/** A property of an options object. */
export function option(value: Value | undefined, name: string): Value | undefined {
  return entriesOf(value).find(([key]) => key === name)?.[1];
}

export function constantOf(value: Value | undefined): string | number | boolean | null | undefined {
  return value?.kind === "constant" ? value.value : undefined;
}

export function stringOf(value: Value | undefined): string | undefined {
  const constant = constantOf(value);
  return typeof constant === "string" ? constant : undefined;
}

export function numberOf(value: Value | undefined): number | undefined {
  const constant = constantOf(value);
  return typeof constant === "number" ? constant : undefined;
}

/** The items of an array, or a lone value as a list of one. */
export function itemsOf(value: Value | undefined): readonly Value[] {
  if (!value) return [];
  return value.kind === "array" ? value.items : [value];
}

export function stringsOf(...values: (Value | undefined)[]): string[] {
  return values.flatMap(itemsOf).flatMap((item) => stringOf(item) ?? []);
}

export function referencesOf(...values: (Value | undefined)[]): TypeKey[] {
  return values.flatMap(itemsOf).flatMap((item) => (item.kind === "reference" ? [item.key] : []));
}

/** The value, and every value inside it. */
export function partsOf(value: Value): Value[] {
  if (value.kind === "array") return [value, ...value.items.flatMap(partsOf)];
  if (value.kind === "object") return [value, ...value.entries.flatMap(([, inner]) => partsOf(inner))];
  return [value];
}

/** Whether a value can be written into a table as it is. */
export function isPlainData(value: Value): boolean {
  return partsOf(value).every(({ kind }) => kind !== "dynamic" && kind !== "reference");
}
