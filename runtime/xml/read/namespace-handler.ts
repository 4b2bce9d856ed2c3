// Namespaces of the user's own. A handler answers with plain data, so it runs alike in the build and at run time.
import type { BeanEntry, MapEntry, Text, ValueEntry } from "../entries.js";
import { BeanDefinitionStoreError, fail, type BeanFilePlace } from "../problem.js";
import type { XmlAttribute, XmlElement } from "./elements.js";
import { checkTree } from "./schema.js";
import type { Scope } from "./scope.js";
import { readValue } from "./values.js";

declare const opaque: unique symbol;

/** A reference, an inner bean or a parsed element, from a `ParserContext`. */
export interface ParsedValue {
  readonly [opaque]: true;
}

/** A value in a `BeanSpec`. Text is converted to the type that takes it, and `undefined` is left out. */
export type SpecValue =
  | string
  | number
  | boolean
  | null
  | undefined
  | ParsedValue
  | readonly SpecValue[]
  | ReadonlySet<SpecValue>
  | ReadonlyMap<SpecValue, SpecValue>
  | { readonly [key: string]: SpecValue };

/** A bean as a handler defines it. Each part means what it means on `<bean>`. */
export interface BeanSpec {
  /** By default, the element's `id` attribute. */
  id?: string;
  aliases?: readonly string[];
  class?: string;
  parent?: string;
  factoryBean?: string;
  factoryMethod?: string;
  scope?: string;
  abstract?: boolean;
  lazyInit?: boolean;
  primary?: boolean;
  dependsOn?: readonly string[];
  initMethod?: string;
  destroyMethod?: string;
  qualifiers?: readonly string[];
  /** In order, or by name. */
  args?: readonly SpecValue[] | Readonly<Record<string, SpecValue>>;
  properties?: Readonly<Record<string, SpecValue>>;
}

/** What a `NamespaceHandler` works with. */
export interface ParserContext {
  /** A reference to the bean of that name. */
  ref(name: string): ParsedValue;
  /** An inner bean. */
  bean(spec: BeanSpec): ParsedValue;
  /** Reads a child element as a value: `<ref>`, `<bean>`, `<list>`, or one of a custom namespace. */
  parse(element: XmlElement): ParsedValue;
  /** Defines a further bean at the top level. */
  register(spec: BeanSpec): void;
}

/** Reads the elements and attributes of one namespace. An error that it throws is reported at the element. */
export interface NamespaceHandler {
  /** Turns an element, at the top level or where a value stands, into a bean. */
  parse?(element: XmlElement, context: ParserContext): BeanSpec | undefined | void;
  /** Takes an attribute of a `<bean>`, or an element directly inside it, and returns what to add to that bean. */
  decorate?(node: XmlElement | XmlAttribute, context: ParserContext): BeanSpec | undefined | void;
}

/** No handler reads a namespace, so nobody can tell which beans its elements stand for. */
export class UnknownNamespaceError extends BeanDefinitionStoreError {
  constructor(
    readonly namespace: string,
    node: string,
    at: BeanFilePlace,
  ) {
    super(
      "invalid",
      `No handler reads ${node}, of the namespace ${namespace}.\n  Add one under the option 'namespaces'.`,
      at,
    );
  }
}

class Parsed {
  constructor(readonly entry: ValueEntry) {}
}

function call(node: XmlElement | XmlAttribute, method: keyof NamespaceHandler, scope: Scope): BeanEntry | undefined {
  const { at } = node;
  const name = "children" in node ? `<${node.qualifiedName}>` : `'${node.qualifiedName}'`;
  const handler = scope.handlers.get(node.namespace);
  if (!handler) throw new UnknownNamespaceError(node.namespace, name, at);
  if (!handler[method]) fail("invalid", at, `${name} cannot stand here: its handler has no ${method}() method.`);
  const wrap = (entry: ValueEntry): ParsedValue => new Parsed(entry) as unknown as ParsedValue;
  const context: ParserContext = {
    ref: (text) => wrap({ kind: "ref", text, at }),
    bean: (spec) => wrap({ kind: "bean", bean: entryOf(spec, at), at }),
    parse(element) {
      checkTree(element, undefined);
      return wrap(readValue(element, scope));
    },
    register: (spec) => scope.declare({ kind: "bean", bean: entryOf(spec, at) }),
  };
  try {
    const spec = handler[method]!(node as XmlElement, context);
    if (spec instanceof Promise) throw new Error(`${method}() must not be async.`);
    const id = method === "parse" ? (node as XmlElement).getAttribute("id") : undefined;
    return spec ? entryOf({ ...spec, id: spec.id ?? id }, at) : undefined;
  } catch (cause) {
    if (cause instanceof BeanDefinitionStoreError) throw cause;
    const detail = `The handler of ${name} failed: ${cause instanceof Error ? cause.message : String(cause)}`;
    throw new BeanDefinitionStoreError("handler-failed", detail, at, { cause });
  }
}

export function readCustomBean(element: XmlElement, scope: Scope): BeanEntry | undefined {
  const bean = call(element, "parse", scope);
  return bean && { ...bean, lazy: bean.lazy ?? scope.defaults.lazy };
}

export function readCustomInnerBean(element: XmlElement, scope: Scope): BeanEntry {
  const { at, qualifiedName } = element;
  return (
    call(element, "parse", scope) ?? fail("handler-failed", at, `The handler of <${qualifiedName}> returned no bean.`)
  );
}

export function decorate(bean: BeanEntry, node: XmlElement | XmlAttribute, scope: Scope): BeanEntry {
  const added = call(node, "decorate", scope);
  if (!added) return bean;
  const replaced = new Set(added.properties!.map(({ name }) => name.text));
  return {
    ...bean,
    ...Object.fromEntries(Object.entries(added).filter(([, value]) => value !== undefined)),
    at: bean.at,
    names: [...bean.names, ...added.names],
    dependsOn: [...bean.dependsOn!, ...added.dependsOn!],
    qualifiers: [...bean.qualifiers!, ...added.qualifiers!],
    args: [...bean.args!, ...added.args!],
    properties: [...bean.properties!.filter(({ name }) => !replaced.has(name.text)), ...added.properties!],
  };
}

function entryOf(spec: BeanSpec, at: BeanFilePlace): BeanEntry {
  const text = (text: string | undefined): Text | undefined => (text === undefined ? text : { text, at });
  const given = (values: object = {}): [string, ValueEntry][] =>
    Object.entries(values).flatMap(([key, value]) => (value === undefined ? [] : [[key, valueOf(value, at)]]));
  return {
    at,
    names: [...(spec.id ? [spec.id] : []), ...(spec.aliases ?? [])],
    class: text(spec.class),
    parent: text(spec.parent),
    factoryBean: text(spec.factoryBean),
    factoryMethod: text(spec.factoryMethod),
    scope: text(spec.scope),
    abstract: spec.abstract,
    lazy: spec.lazyInit,
    primary: spec.primary,
    dependsOn: (spec.dependsOn ?? []).map((text) => ({ text, at })),
    init: text(spec.initMethod),
    destroy: text(spec.destroyMethod),
    qualifiers: spec.qualifiers ?? [],
    args: given(spec.args).map(([key, value]) => ({
      ...(Array.isArray(spec.args) ? { index: Number(key) } : { name: key }),
      value,
      at,
    })),
    properties: given(spec.properties).map(([text, value]) => ({ name: { text, at }, value })),
  };
}

function valueOf(value: SpecValue, at: BeanFilePlace): ValueEntry {
  if (value instanceof Parsed) return value.entry;
  if (value === null || value === undefined) return { kind: "null", at };
  if (typeof value === "function") throw new Error("A value cannot be a function or a class. Name classes in text.");
  if (typeof value === "string") return { kind: "text", text: value, at };
  if (typeof value !== "object") return { kind: "text", text: String(value), type: typeof value, at };
  if (Array.isArray(value) || value instanceof Set) {
    const items = [...(value as Iterable<SpecValue>)].filter((item) => item !== undefined);
    return { kind: Array.isArray(value) ? "list" : "set", items: items.map((item) => valueOf(item, at)), at };
  }
  const pairs = (value instanceof Map ? [...value] : Object.entries(value)) as [SpecValue, SpecValue][];
  const entries = pairs
    .filter(([, item]) => item !== undefined)
    .map(([key, item]): MapEntry => [valueOf(key, at), valueOf(item, at)]);
  return { kind: value instanceof Map ? "map" : "props", entries, at };
}
