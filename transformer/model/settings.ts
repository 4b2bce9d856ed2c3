// Declared types as settings see them.
import { isLeaf, type FieldShape, type Shape } from "../../runtime/environment/shape.js";
import type { TypeDeclaration } from "./declarations.js";
import type { Place } from "./place.js";
import type { TypeKey } from "./types.js";

/** A type, or a part of one, that no text can become. */
export interface Unbindable {
  /** The members that lead to it, as in `.pool.onError`. Empty for the type itself. */
  readonly path: string;
  readonly type: string;
}

export type DeclaredShape =
  | {
      readonly shape: Shape<TypeKey>;
      /** Why some of its classes cannot be filled member by member, and so need a converter. */
      readonly opaque?: readonly (readonly [TypeKey, Unbindable])[];
    }
  | { readonly shape?: undefined; readonly problem: Unbindable };

export type SettingsMember = DeclaredShape & Omit<FieldShape, "shape"> & { readonly at: Place };

/** What `@ConfigurationProperties` can fill. */
export interface SettingsMembers {
  readonly args: readonly SettingsMember[];
  readonly fields: readonly SettingsMember[];
}

/** A shape and all the shapes within it. */
export function shapesIn<Type>(shape: Shape<Type>): Shape<Type>[] {
  return [shape, ...partsOf(shape).flatMap((each) => shapesIn(each))];
}

function partsOf<Type>(shape: Shape<Type>): readonly Shape<Type>[] {
  if (isLeaf(shape) || "outer" in shape) return [];
  if ("name" in shape) return [...(shape.args ?? []), ...(shape.fields ?? [])].map((member) => member.shape);
  if ("tag" in shape) return shape.cases.map((each) => each.shape);
  if ("tuple" in shape) return shape.rest ? [...shape.tuple, shape.rest] : shape.tuple;
  return Object.values(shape).flat() as Shape<Type>[];
}

export function classesOfShape(shape: Shape<TypeKey>): { name: string; type: TypeKey; fields?: unknown }[] {
  return shapesIn(shape).flatMap((each) =>
    typeof each === "object" && "name" in each && each.type ? { ...each, type: each.type } : [],
  );
}

/** The classes that a table needs for the settings of a type. */
export function settingsClassesOf({ members, settings }: TypeDeclaration): TypeKey[] {
  const { constructorParameters = [], fields = [], methods = [] } = members ?? {};
  const slots = [...constructorParameters, ...fields, ...methods.flatMap(({ parameters }) => parameters)];
  const bound = [settings, ...methods.map((method) => method.settings)].flatMap((each) =>
    each ? [...each.args, ...each.fields] : [],
  );
  return [...slots.map(({ setting }) => setting), ...bound].flatMap((declared) =>
    declared?.shape ? classesOfShape(declared.shape).map(({ type }) => type) : [],
  );
}
