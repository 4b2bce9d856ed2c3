// What the build knows of classes, as plain data. Programs that read bean files at run time carry it.
import type { TypeKey } from "../core/table.js";
import type { Shape } from "../environment/shape.js";

/** A declared type. `text` is for messages. */
export type TypeDescription = { readonly key: TypeKey; readonly text: string; readonly nullable?: boolean } & (
  | { readonly kind: "any" }
  /** Made from one text: a primitive, an enum, a date. */
  | { readonly kind: "scalar"; readonly shape: Shape<never> }
  | { readonly kind: "list" | "set"; readonly element: TypeDescription }
  /** With `rest`, the last member stands for any number of items. `required` is how many must be given, if not all. */
  | {
      readonly kind: "tuple";
      readonly members: readonly TypeDescription[];
      readonly required?: number;
      readonly rest?: boolean;
    }
  | { readonly kind: "map" | "record"; readonly keys: TypeDescription; readonly element: TypeDescription }
  | { readonly kind: "union"; readonly members: readonly TypeDescription[] }
  /** A class itself, whose objects must be of the type `instance`. Text names it. */
  | { readonly kind: "class"; readonly instance: TypeDescription }
  /** `nameless` types have no declaration that a class could implement, so any object is taken. */
  | { readonly kind: "object"; readonly nameless?: boolean; readonly callable?: boolean }
  /** All of these at once, as a proxy with several interfaces is. */
  | { readonly kind: "all"; readonly members: readonly TypeDescription[] }
);

export const ANY: TypeDescription = { kind: "any", key: "any", text: "any" };

export interface ParameterDescription {
  readonly name: string;
  /** For a rest parameter, the type of each argument. */
  readonly type: TypeDescription;
  readonly optional?: boolean;
  readonly rest?: boolean;
  /** It has a `@Value` or a `@Qualifier`, so the container knows what to pass. */
  readonly annotated?: boolean;
}

/** A field or an accessor. */
export interface FieldDescription {
  readonly name: string;
  readonly type: TypeDescription;
  readonly optional?: boolean;
  /** Why it cannot be assigned. */
  readonly closed?: "private" | "protected" | "read-only";
}

/** One signature. An overloaded method has several. */
export interface MethodDescription {
  readonly name: string;
  readonly parameters: readonly ParameterDescription[];
  /** What it returns or, if it is `async`, what its promise gives. */
  readonly returns: TypeDescription;
  readonly async?: boolean;
  readonly abstract?: boolean;
  readonly hidden?: boolean;
}

/** The members of an object type, inherited ones included. */
export interface MembersDescription {
  readonly fields: readonly FieldDescription[];
  readonly methods: readonly MethodDescription[];
  /** What an index signature lets any other key hold. */
  readonly others?: TypeDescription;
  /** An interface or object type that needs no methods, which a `<map>` can fill. */
  readonly plain?: boolean;
  /** The program has a `Converter` that makes it from text. */
  readonly converted?: boolean;
  /** For a `FactoryBean`: what it makes. */
  readonly product?: TypeDescription;
}

export interface ClassDescription {
  /** Of the class's declaration. */
  readonly key: TypeKey;
  /** As bean files write it. */
  readonly name: string;
  readonly instance: TypeDescription;
  readonly abstract?: boolean;
  /** One for each overload. None if the constructor is not public. */
  readonly constructors: readonly (readonly ParameterDescription[])[];
  readonly statics: MembersDescription;
}

/** The classes that bean files may name. */
export interface Classes {
  /** The class of a name or, if there is none, why not. */
  find(name: string): ClassDescription | { readonly problem: readonly (string | undefined)[] };
  /** A class or an interface. */
  typeNamed(name: string): TypeDescription | undefined;
  members(type: TypeDescription): MembersDescription | undefined;
  /** Nominal assignability. */
  fits(have: TypeDescription, wanted: TypeDescription): boolean;
}
