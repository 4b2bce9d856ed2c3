import type { TypeDeclaration } from "./declarations.js";
import type { NamedType, TypeKey, TypeRef } from "./types.js";

/** Whether a use of a type fills in any type parameter. */
export const isGeneric = ({ args, outer }: NamedType): boolean => args.length > 0 || !!outer;

/** Replaces type parameters, by name. */
export function substitute(type: TypeRef, bindings: ReadonlyMap<string, TypeRef>): TypeRef {
  if (bindings.size === 0) return type;
  switch (type.kind) {
    case "parameter":
      return bindings.get(type.name) ?? type;
    case "named":
      if (!isGeneric(type)) return type;
      return {
        ...type,
        args: type.args.map((arg) => substitute(arg, bindings)),
        ...(type.outer && { outer: type.outer.map(([name, arg]) => [name, substitute(arg, bindings)] as const) }),
      };
    case "anonymous":
      return type.parts ? { ...type, parts: type.parts.map((part) => substitute(part, bindings)) } : type;
    case "array":
      return { kind: "array", element: substitute(type.element, bindings) };
    case "union":
    case "intersection":
      return { kind: type.kind, members: type.members.map((member) => substitute(member, bindings)) };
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
  readonly #derived = new Map<unknown, unknown>();

  constructor(declarations: ReadonlyMap<TypeKey, TypeDeclaration>) {
    this.#declarations = declarations;
  }

  get(key: TypeKey): TypeDeclaration | undefined {
    return this.#declarations.get(key);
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
    return [type, ...above.map((ancestor) => substitute(ancestor, bindings) as NamedType)];
  }

  /** The class itself and the classes that it extends, nearest first. */
  superclasses(type: NamedType): NamedType[] {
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

  isSubtype(key: TypeKey, ancestor: TypeKey): boolean {
    return key === ancestor || this.#above(key).some((type) => type.key === ancestor);
  }

  /** The type as a user would write it. */
  text(type: TypeRef): string {
    switch (type.kind) {
      case "named": {
        const name = this.get(type.key)?.name ?? type.key.slice(type.key.lastIndexOf("#") + 1);
        if (type.member) return `${name}.${type.member}`;
        return type.args.length ? `${name}<${type.args.map((arg) => this.text(arg)).join(", ")}>` : name;
      }
      case "primitive":
        return type.literal ?? type.name;
      case "array":
        return "members" in type.element ? `(${this.text(type.element)})[]` : `${this.text(type.element)}[]`;
      case "union":
      case "intersection":
        return type.members.map((member) => this.text(member)).join(type.kind === "union" ? " | " : " & ");
      case "parameter":
        return type.name === "?" ? `? extends ${this.text(type.constraint!)}` : type.name;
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
    above = [...new Map(direct.flatMap((type) => this.ancestors(type)).map((type) => [keyOf(type), type])).values()];
    this.#ancestors.set(key, above);
    return above;
  }
}

/** The key that tables and lookups use for a type. */
export function keyOf(type: TypeRef): TypeKey {
  switch (type.kind) {
    case "named":
      if (type.member) return `${type.key}.${type.member}`;
      return type.args.length ? `${type.key}<${type.args.map(keyOf).join(",")}>` : type.key;
    case "primitive":
      return type.literal ?? type.name;
    case "array":
      return `${keyOf(type.element)}[]`;
    case "union":
    case "intersection": {
      const members = type.members.map(keyOf).sort();
      return `(${members.join(type.kind === "union" ? "|" : "&")})`;
    }
    case "parameter":
      return type.name === "?" ? `? extends ${keyOf(type.constraint!)}` : "any";
    case "anonymous":
      return type.parts
        ? `${type.form}(${type.parts.map(keyOf).join(",")})`
        : type.origin
          ? `${type.origin.replaceAll(",", " ")}#${type.text}`
          : type.text;
  }
}
