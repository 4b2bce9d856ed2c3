import type { TypeKey } from "../../runtime/core/table.js";

export type { TypeKey };

export type PrimitiveName =
  | "string"
  | "number"
  | "boolean"
  | "bigint"
  | "symbol"
  | "void"
  | "undefined"
  | "null"
  | "never"
  | "any"
  | "unknown"
  | "object";

/** A use of a class, interface, enum, or alias that is a key of its own. `Promise<T>` has the key `#Promise`. */
export interface NamedType {
  readonly kind: "named";
  readonly key: TypeKey;
  readonly args: readonly TypeRef[];
  /** For an enum: the one member that is meant. */
  readonly member?: string;
  /** It was written without type arguments, so `args` are the defaults. */
  readonly raw?: boolean;
  /** For a class that a generic function declares: what that function's type parameters stand for. */
  readonly outer?: readonly (readonly [name: string, type: TypeRef])[];
}

/** A type as it was written or, failing that, inferred. */
export type TypeRef =
  | NamedType
  /** `literal` is the source text of a literal type, such as `"high"` with its quotes. */
  | { readonly kind: "primitive"; readonly name: PrimitiveName; readonly literal?: string }
  | { readonly kind: "array"; readonly element: TypeRef }
  | { readonly kind: "union" | "intersection"; readonly members: readonly TypeRef[] }
  /** The name `?` stands for any type within the constraint. */
  | { readonly kind: "parameter"; readonly name: string; readonly constraint?: TypeRef }
  /** A function, tuple or object type without a name. `origin` identifies the declaration that it came from. */
  | {
      readonly kind: "anonymous";
      readonly callable: boolean;
      /** It can be called with `new`. */
      readonly constructible?: boolean;
      readonly text: string;
      /** If `text` is cut short: a hash of the whole. */
      readonly digest?: string;
      readonly origin?: string;
      /** Where it is written as a type argument: its syntax with `_` for each of `parts`, as in `[_,_]`. */
      readonly form?: string;
      readonly parts?: readonly TypeRef[];
    };

export type AnonymousType = Extract<TypeRef, { kind: "anonymous" }>;

export type Variance = "covariant" | "contravariant" | "invariant";

export const ANY_TYPE: TypeRef = { kind: "primitive", name: "any" };
export const UNKNOWN: TypeRef = { kind: "primitive", name: "unknown" };
export const UNDEFINED: TypeRef = { kind: "primitive", name: "undefined" };
export const NULL: TypeRef = { kind: "primitive", name: "null" };

/** A use of a declaration without type arguments. */
export const typeNamed = (key: TypeKey): NamedType => ({ kind: "named", key, args: [] });

export const unionOf = (members: readonly TypeRef[]): TypeRef =>
  members.length === 1 ? members[0]! : { kind: "union", members };

export const isPrimitive = (type: TypeRef, ...names: PrimitiveName[]): boolean =>
  type.kind === "primitive" && names.includes(type.name);
