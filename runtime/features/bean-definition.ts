// Definitions as users write and change them at run time, and their translation to a table's.
import type { Container } from "../core/container.js";
import type { Class, Definition, Dependency, Property } from "../core/table.js";
import { constant, type Literal } from "./dependencies.js";

/** What can be set on any definition. */
export interface BeanSettings {
  /** `"singleton"` by default. */
  scope?: string;
  lazy?: boolean;
  primary?: boolean;
  fallback?: boolean;
  /** `false` keeps the bean out of injection by type. */
  autowireCandidate?: boolean;
  qualifiers?: readonly string[];
  order?: number;
  dependsOn?: readonly string[];
  /** Runs after the class's own init callbacks. */
  initMethod?: string;
  /** Runs after the class's own destroy callbacks. */
  destroyMethod?: string;
}

/** A bean to register at run time. Give `type`, `factory` or both. */
export interface BeanDefinition extends BeanSettings {
  /** The class to construct. Where the call names it directly, its injection points and callbacks are honoured. */
  type?: Class;
  /** Makes the bean from `args`. A promise is awaited. */
  factory?: (...args: never[]) => unknown;
  /** Values and `ref`s that take the first places among the arguments. */
  args?: readonly unknown[];
  /** Values and `ref`s for fields and accessors. */
  properties?: Readonly<Record<string, unknown>>;
  aliases?: readonly string[];
}

/** A definition in a context. Changes count for instances that are made afterwards. */
export interface RegisteredBeanDefinition extends BeanSettings {
  readonly name: string;
  /** The class that is constructed, or that a factory is declared to return. */
  type?: Class;
  /** The constructor's or factory's arguments: values and `ref`s. */
  args: unknown[];
  /** What fields and setters are given: values and `ref`s. The method `setUrl` is the property `url`. */
  readonly properties: Map<PropertyKey, unknown>;
  /** A bean file's `<meta>` values. */
  readonly attributes: Readonly<Record<string, unknown>>;
  /** Where the bean is defined, as `src/file.ts:line:column`. */
  readonly at?: string;
}

/** Stands for another bean in a definition. */
export interface BeanReference {
  /** The bean's name, if it is asked for by name. */
  readonly beanName?: string;
}

const referred = /* @__PURE__ */ new WeakMap<object, Dependency | Property>();

function referenceTo(wanted: Dependency | Property): BeanReference {
  const { bean } = "member" in wanted ? (soleValueOf(wanted) ?? {}) : wanted;
  const reference = { beanName: bean };
  referred.set(reference, wanted);
  return reference;
}

/** Stands for the bean of a name or class among a definition's `args` and `properties`. */
export function ref(bean: string | Class): BeanReference {
  return referenceTo(typeof bean === "string" ? { bean } : { class: bean });
}

export function toDependency(value: unknown): Dependency {
  const wanted = referred.get(value as object);
  if (!wanted) return constant(value);
  return "member" in wanted ? ("value" in wanted ? wanted.value : wanted.args[0]!) : wanted;
}

/** The text that each literal was last shown as. */
const shown = /* @__PURE__ */ new WeakMap<Dependency, string>();

/** With a container, the placeholders in a text are replaced as far as they can be. */
export function fromDependency(dependency: Dependency, container?: Container): unknown {
  if (!("show" in dependency)) return referenceTo(dependency);
  const value = (dependency as Literal).show(container, (part) => fromDependency(part, container));
  if (typeof value === "string") shown.set(dependency, value);
  return value;
}

/** The dependency for a value that stands where `old` did. Text is converted as the old text was. */
export function inPlaceOf(old: Dependency | undefined, value: unknown): Dependency {
  if (!old || referred.has(value as object)) return toDependency(value);
  if (typeof value === "string" && shown.get(old) === value) return old;
  return (old as Partial<Literal>).replacedBy?.(value, inPlaceOf) ?? constant(value);
}

function soleValueOf(property: Property): Dependency | undefined {
  return "value" in property ? property.value : property.args.length === 1 ? property.args[0] : undefined;
}

/** As in JavaBeans, `setUrl` is the property `url`, and `setURL` is `URL`. */
function nameOf(property: Property): PropertyKey {
  const { member } = property;
  if (typeof member !== "string" || !/^set[A-Z]/.test(member) || !soleValueOf(property)) return member;
  return /^set[A-Z]{2}/.test(member) ? member.slice(3) : member[3]!.toLowerCase() + member.slice(4);
}

/** Values by property name. A setter's own name finds its property too. */
class PropertyValues extends Map<PropertyKey, unknown> {
  readonly #names = new Map<PropertyKey, PropertyKey>();

  constructor(properties: readonly Property[], container: Container | undefined) {
    super();
    for (const each of properties) {
      const value = soleValueOf(each);
      const isTaken = properties.some(({ member }) => member === nameOf(each));
      if (!isTaken) this.#names.set(each.member, nameOf(each));
      this.set(each.member, value && "show" in value ? fromDependency(value, container) : referenceTo(each));
    }
  }

  override get(key: PropertyKey): unknown {
    return super.get(this.#names.get(key) ?? key);
  }

  override has(key: PropertyKey): boolean {
    return super.has(this.#names.get(key) ?? key);
  }

  override set(key: PropertyKey, value: unknown): this {
    return super.set(this.#names.get(key) ?? key, value);
  }

  override delete(key: PropertyKey): boolean {
    return super.delete(this.#names.get(key) ?? key);
  }
}

export function toPropertyMap(properties: readonly Property[] = [], container?: Container): Map<PropertyKey, unknown> {
  return new PropertyValues(properties, container);
}

/** `before` tells which members are methods, or have their own way to be set. */
export function fromPropertyMap(map: Iterable<[PropertyKey, unknown]>, before: readonly Property[] = []): Property[] {
  return Array.from(map, ([name, value]): Property => {
    const old =
      before.find(({ member }) => member === name) ??
      (map instanceof Map ? before.find((each) => nameOf(each) === name) : undefined);
    const member = old?.member ?? name;
    const kept = referred.get(value as object);
    if (kept && "member" in kept && kept.member === member) return kept;
    const given = inPlaceOf(old && soleValueOf(old), value);
    return old && "args" in old ? { member, args: [given] } : { ...old, member, value: given };
  });
}

/** A list of callbacks with one more at its end, unless it is there already. */
export function withCallback(callbacks: Definition["init"], name: string | undefined): Definition["init"] {
  return name === undefined ? callbacks : [...new Set([...(callbacks ?? []), name])];
}
