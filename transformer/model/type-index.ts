import { createHash } from "node:crypto";
import type { TypeDeclaration } from "./declarations.js";
import type { NamedType, TypeKey, TypeRef } from "./types.js";

/** Whether a use of a type fills in any type parameter. */
export const isGeneric = ({ args, outer }: NamedType): boolean => args.length > 0 || !!outer;

// With `class B<T> extends A<Pair<T, T>>`, each level of a hierarchy doubles the length of a type, but the two halves
// are one object. So whatever walks a type visits each object once, and text past these lengths is abridged.
const MAX_KEY_LENGTH = 2000;
const MAX_TEXT_PARTS = 200;

/** Replaces type parameters, by name. */
export function substitute(
  type: TypeRef,
  bindings: ReadonlyMap<string, TypeRef>,
  done?: Map<TypeRef, TypeRef>,
): TypeRef {
  if (bindings.size === 0 || type.kind === "primitive") return type;
  if (type.kind === "parameter") return bindings.get(type.name) ?? type;
  if (type.kind === "named" ? !isGeneric(type) : type.kind === "anonymous" && !type.parts) return type;
  const results = done ?? new Map<TypeRef, TypeRef>();
  if (!results.has(type))
    results.set(
      type,
      withParts(type, (part) => substitute(part, bindings, results)),
    );
  return results.get(type)!;
}

function withParts(type: TypeRef, replace: (part: TypeRef) => TypeRef): TypeRef {
  switch (type.kind) {
    case "named":
      return {
        ...type,
        args: type.args.map(replace),
        ...(type.outer && { outer: type.outer.map(([name, arg]) => [name, replace(arg)] as const) }),
      };
    case "anonymous":
      return { ...type, parts: type.parts?.map(replace) };
    case "array":
      return { kind: "array", element: replace(type.element) };
    case "union":
    case "intersection":
      return { kind: type.kind, members: type.members.map(replace) };
    default:
      return type;
  }
}

/** `shop.orders.OrderService`, or `pg.Pool` for a type from a package. */
export function fullName(type: TypeDeclaration): string {
  return [...(type.origin === "package" && type.module ? [type.module] : type.folders), type.name].join(".");
}

/** A declaration as a type, with its own type parameters as arguments. */
export function selfType(type: TypeDeclaration): NamedType {
  return { kind: "named", key: type.key, args: type.typeParameters.map(({ name }) => ({ kind: "parameter", name })) };
}

/** Every declaration that the model mentions, with the nominal relations between them. */
export class TypeIndex {
  readonly #declarations: ReadonlyMap<TypeKey, TypeDeclaration>;
  readonly #ancestors = new Map<TypeKey, readonly NamedType[]>();
  readonly #bases = new Map<TypeKey, readonly NamedType[]>();
  readonly #derived = new Map<unknown, unknown>();

  constructor(declarations: ReadonlyMap<TypeKey, TypeDeclaration>) {
    this.#declarations = declarations;
  }

  get(key: TypeKey): TypeDeclaration | undefined {
    return this.#declarations.get(key);
  }

  /** The declaration of a type that has a name. */
  of(type: TypeRef): TypeDeclaration | undefined {
    return type.kind === "named" ? this.#declarations.get(type.key) : undefined;
  }

  all(): Iterable<TypeDeclaration> {
    return this.#declarations.values();
  }

  /** What `derive` makes of these types. It runs once, so its result may be an index or a cache. */
  derived<Result>(derive: (types: TypeIndex) => Result): Result {
    if (!this.#derived.has(derive)) this.#derived.set(derive, derive(this));
    return this.#derived.get(derive) as Result;
  }

  /** What each type parameter of a declaration stands for in one use of it. */
  bindings(type: NamedType): Map<string, TypeRef> {
    const parameters = this.get(type.key)?.typeParameters ?? [];
    const own = parameters.flatMap(({ name }, index) => (type.args[index] ? [[name, type.args[index]] as const] : []));
    return new Map(type.outer ? [...type.outer, ...own] : own);
  }

  /** The type itself and all that it declares, directly or not, with type arguments filled in. */
  ancestors(type: NamedType): readonly NamedType[] {
    const above = this.#above(type.key);
    if (!isGeneric(type)) return [type, ...above];
    const bindings = this.bindings(type);
    const done = new Map<TypeRef, TypeRef>();
    return [type, ...above.map((ancestor) => substitute(ancestor, bindings, done) as NamedType)];
  }

  /** The class itself and the classes that it extends, nearest first. */
  superclasses(type: NamedType): NamedType[] {
    if (isGeneric(type) || !this.get(type.key)) return this.#withBases(type);
    if (!this.#bases.has(type.key)) this.#bases.set(type.key, this.#withBases(type).slice(1));
    return [type, ...this.#bases.get(type.key)!];
  }

  #withBases(type: NamedType): NamedType[] {
    const found = new Map<TypeKey, NamedType>();
    const visit = (current: NamedType, below: readonly TypeKey[]): void => {
      if (below.includes(current.key)) return;
      // A mixin lists its parameter's bound as its base, but other mixins may stand in between: the last place counts.
      found.delete(current.key);
      found.set(current.key, current);
      const bindings = this.bindings(current);
      for (const base of this.get(current.key)?.extends ?? []) {
        visit(substitute(base, bindings) as NamedType, [...below, current.key]);
      }
    };
    visit(type, []);
    return [...found.values()];
  }

  /** The declarations of `superclasses`. */
  lineage(type: NamedType): TypeDeclaration[] {
    return this.superclasses(type)
      .map(({ key }) => this.get(key))
      .filter((declaration) => declaration !== undefined);
  }

  isSubtype(key: TypeKey, ancestor: TypeKey): boolean {
    return key === ancestor || this.#above(key).some((type) => type.key === ancestor);
  }

  /** The type as a user would write it. */
  text(type: TypeRef): string {
    return this.#text(type, { left: MAX_TEXT_PARTS });
  }

  #text(type: TypeRef, budget: { left: number }): string {
    const inner = (part: TypeRef): string => (budget.left-- > 0 ? this.#text(part, budget) : "…");
    switch (type.kind) {
      case "named": {
        const name = this.get(type.key)?.name ?? type.key.slice(type.key.lastIndexOf("#") + 1);
        if (type.member) return `${name}.${type.member}`;
        return type.args.length ? `${name}<${type.args.map(inner).join(", ")}>` : name;
      }
      case "primitive":
        return type.literal ?? type.name;
      case "array":
        return "members" in type.element ? `(${inner(type.element)})[]` : `${inner(type.element)}[]`;
      case "union":
      case "intersection":
        return type.members.map(inner).join(type.kind === "union" ? " | " : " & ");
      case "parameter":
        return type.name === "?" ? `? extends ${inner(type.constraint!)}` : type.name;
      case "anonymous":
        return type.text;
    }
  }

  #above(key: TypeKey): readonly NamedType[] {
    let above = this.#ancestors.get(key);
    if (above) return above;
    // Code that does not type-check may extend itself.
    this.#ancestors.set(key, []);
    const declaration = this.get(key);
    const direct = declaration ? [...declaration.extends, ...declaration.implements] : [];
    const keys = new Map<TypeRef, TypeKey>();
    const all = direct.flatMap((type) => this.ancestors(type));
    above = [...new Map(all.map((type) => [sharedKeyOf(type, keys), type])).values()];
    this.#ancestors.set(key, above);
    return above;
  }
}

/** The key that tables and lookups use for a type. */
export function keyOf(type: TypeRef): TypeKey {
  return type.kind === "named" && type.args.length === 0 && !type.member ? type.key : sharedKeyOf(type, new Map());
}

/** The same, for many types with parts in common. `keys` remembers those. */
function sharedKeyOf(type: TypeRef, keys: Map<TypeRef, TypeKey>): TypeKey {
  let key = keys.get(type);
  if (key !== undefined) return key;
  key = wholeKeyOf(type, (part) => sharedKeyOf(part, keys));
  if (key.length > MAX_KEY_LENGTH) {
    const hash = createHash("sha1").update(key).digest("hex");
    key = `${type.kind === "named" ? type.key : ""}<…${hash}>`;
  }
  keys.set(type, key);
  return key;
}

function wholeKeyOf(type: TypeRef, inner: (part: TypeRef) => TypeKey): TypeKey {
  switch (type.kind) {
    case "named":
      if (type.member) return `${type.key}.${type.member}`;
      return type.args.length ? `${type.key}<${type.args.map(inner).join(",")}>` : type.key;
    case "primitive":
      return type.literal ?? type.name;
    case "array":
      return `${inner(type.element)}[]`;
    case "union":
    case "intersection": {
      const members = type.members.map(inner).sort();
      return `(${members.join(type.kind === "union" ? "|" : "&")})`;
    }
    case "parameter":
      return type.name === "?" ? `? extends ${inner(type.constraint!)}` : "any";
    case "anonymous": {
      if (type.parts) return `${type.form}(${type.parts.map(inner).join(",")})`;
      const text = type.digest ? `${type.text}~${type.digest}` : type.text;
      return type.origin ? `${type.origin.replaceAll(",", " ")}#${text}` : text;
    }
  }
}
