// Definitions as users write and change them at run time, and their translation to a table's.
import type { Class, Definition, Dependency, Property } from "../core/table.js";
import { constant } from "./dependencies.js";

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
  /** What fields and setters are given: values and `ref`s. */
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
  const { bean } = ("value" in wanted ? wanted.value : wanted) as Dependency;
  const reference = { beanName: bean };
  referred.set(reference, wanted);
  return reference;
}

/** Stands for the bean of a name or class among a definition's `args` and `properties`. */
export function ref(bean: string | Class): BeanReference {
  return referenceTo(typeof bean === "string" ? { bean } : { class: bean });
}

const constants = /* @__PURE__ */ new WeakMap<Dependency, unknown>();

export function toDependency(value: unknown): Dependency {
  const wanted = referred.get(value as object);
  if (wanted) return "member" in wanted ? ("value" in wanted ? wanted.value : wanted.args[0]!) : wanted;
  const dependency = constant(value);
  constants.set(dependency, value);
  return dependency;
}

export function fromDependency(dependency: Dependency): unknown {
  return constants.has(dependency) ? constants.get(dependency) : referenceTo(dependency);
}

export function toPropertyMap(properties: readonly Property[] = []): Map<PropertyKey, unknown> {
  const shown = (each: Property): unknown =>
    "value" in each && constants.has(each.value) ? constants.get(each.value) : referenceTo(each);
  return new Map(properties.map((each) => [each.member, shown(each)]));
}

/** `before` tells which members are methods, or have their own way to be set. */
export function fromPropertyMap(map: Iterable<[PropertyKey, unknown]>, before: readonly Property[] = []): Property[] {
  return Array.from(map, ([member, value]): Property => {
    const kept = referred.get(value as object);
    if (kept && "member" in kept && kept.member === member) return kept;
    const old = before.find((each) => each.member === member);
    return old && "args" in old
      ? { member, args: [toDependency(value)] }
      : { ...old, member, value: toDependency(value) };
  });
}

/** A list of callbacks with one more at its end, unless it is there already. */
export function withCallback(callbacks: Definition["init"], name: string | undefined): Definition["init"] {
  return name === undefined ? callbacks : [...new Set([...(callbacks ?? []), name])];
}
