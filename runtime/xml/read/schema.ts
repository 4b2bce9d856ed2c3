// Which attributes and children each of Spring's elements takes. Schemas are never fetched: this stands in for them.
import type { Text } from "../entries.js";
import { fail } from "../problem.js";
import { didYouMean } from "../suggestion.js";
import type { XmlAttribute, XmlElement } from "./elements.js";

const SPRING = "http://www.springframework.org/schema/";
const FLAG = "true|false";
const INHERITED = "true|false|default";
const AUTOWIRE = "no|byName|byType|constructor|default";
const VALUES = "bean ref idref value null list set array map props *";
const ADVICE = "method! pointcut pointcut-ref arg-names";
const UTIL = "id scope value-type";

// `name!` is required, and `name=a|b` lists its values. Among children, `*` is an element of another namespace.
const SCHEMA: Readonly<Record<string, readonly [attributes: string, children?: string]>> = {
  beans: [
    `profile default-lazy-init=${INHERITED} default-merge=${INHERITED} default-autowire=${AUTOWIRE}
     default-autowire-candidates default-init-method default-destroy-method default-dependency-check=none`,
    "import alias bean beans *",
  ],
  description: ["", "#text"],
  import: ["resource!"],
  alias: ["name! alias!"],
  bean: [
    `id name class parent scope singleton=${FLAG} abstract=${FLAG} lazy-init=${INHERITED} autowire=${AUTOWIRE}
     autowire-candidate=${INHERITED} primary=${FLAG} depends-on init-method destroy-method factory-method
     factory-bean dependency-check=none|default`,
    "meta constructor-arg property qualifier lookup-method replaced-method aop:scoped-proxy *",
  ],
  meta: ["key! value!"],
  "constructor-arg": ["index type name ref value", VALUES],
  property: ["name! ref value", `meta ${VALUES}`],
  qualifier: ["type value", "attribute"],
  attribute: ["key!=value value!"],
  "lookup-method": ["name! bean"],
  "replaced-method": ["name! replacer!", "arg-type"],
  "arg-type": ["match", "#text"],
  ref: ["bean local parent"],
  idref: ["bean local"],
  value: ["type", "#text"],
  null: [""],
  list: [`value-type merge=${INHERITED}`, VALUES],
  set: [`value-type merge=${INHERITED}`, VALUES],
  array: [`value-type merge=${INHERITED}`, VALUES],
  map: [`key-type value-type merge=${INHERITED}`, "entry"],
  entry: ["key key-ref value value-ref value-type", `key ${VALUES}`],
  key: ["", VALUES],
  props: [`value-type merge=${INHERITED}`, "prop"],
  prop: ["key!", "#text"],

  "util:list": [`${UTIL} list-class`, VALUES],
  "util:set": [`${UTIL} set-class`, VALUES],
  "util:map": [`${UTIL} key-type map-class`, "entry"],
  "util:properties": [`${UTIL} location ignore-resource-not-found=${FLAG} local-override=${FLAG}`, "prop"],
  "util:constant": ["id static-field!"],
  "util:property-path": ["id path!"],

  "context:annotation-config": [""],
  "context:component-scan": [
    `base-package! use-default-filters=${FLAG} annotation-config=${FLAG}`,
    "context:include-filter context:exclude-filter",
  ],
  "context:include-filter": ["type!=annotation|assignable|aspectj|regex expression!"],
  "context:exclude-filter": ["type!=annotation|assignable|aspectj|regex expression!"],
  "context:property-placeholder": [
    `location properties-ref file-encoding order ignore-resource-not-found=${FLAG} ignore-unresolvable=${FLAG}
     local-override=${FLAG} system-properties-mode=ENVIRONMENT|OVERRIDE|FALLBACK null-value trim-values=${FLAG}`,
  ],

  // Methods are woven in place, so what proxy-target-class asks for always holds.
  "aop:config": [`proxy-target-class=${FLAG} expose-proxy=${FLAG}`, "aop:pointcut aop:advisor aop:aspect"],
  "aop:aspectj-autoproxy": [`proxy-target-class=${FLAG} expose-proxy=${FLAG}`, "aop:include"],
  // A bean of a custom scope is always injected as a stand-in.
  "aop:scoped-proxy": [`proxy-target-class=${FLAG}`],
  "aop:include": ["name!"],
  "aop:pointcut": ["id! expression! type=aspectj"],
  "aop:advisor": ["id advice-ref! pointcut pointcut-ref order"],
  "aop:aspect": [
    "id ref order",
    "aop:pointcut aop:declare-parents aop:before aop:after aop:after-returning aop:after-throwing aop:around",
  ],
  "aop:declare-parents": ["types-matching! implement-interface! default-impl!"],
  "aop:before": [ADVICE],
  "aop:after": [ADVICE],
  "aop:around": [ADVICE],
  "aop:after-returning": [`${ADVICE} returning`],
  "aop:after-throwing": [`${ADVICE} throwing`],

  "tx:annotation-driven": [`transaction-manager order proxy-target-class=${FLAG} mode=proxy|aspectj`],
  "tx:advice": ["id! transaction-manager", "tx:attributes"],
  "tx:attributes": ["", "tx:method"],
  "tx:method": [
    `name! propagation=REQUIRED|SUPPORTS|MANDATORY|REQUIRES_NEW|NOT_SUPPORTED|NEVER|NESTED timeout read-only=${FLAG}
     isolation=DEFAULT|READ_UNCOMMITTED|READ_COMMITTED|REPEATABLE_READ|SERIALIZABLE rollback-for no-rollback-for`,
  ],
};

interface Rule {
  readonly attributes: ReadonlyMap<string, { readonly required: boolean; readonly values?: readonly string[] }>;
  readonly children: readonly string[];
}

const RULES = new Map(
  Object.entries(SCHEMA).map(([tag, [written, children = ""]]): [string, Rule] => {
    const parts = [...written.matchAll(/([\w-]+)(!?)(?:=(\S+))?/g)];
    const attributes = new Map(
      parts.map(([, name, mark, values]) => [name!, { required: !!mark, values: values?.split("|") }]),
    );
    return [tag, { attributes, children: children.match(/\S+/g) ?? [] }];
  }),
);

/** `beans`, `p`, `aop` and so on, whatever prefix the file uses. Files with a DTD have no namespace. */
export function familyOf(namespace: string): string | undefined {
  if (namespace === "") return "beans";
  const family = namespace.startsWith(SPRING) ? namespace.slice(SPRING.length) : "";
  return /^(beans|p|c|util|context|aop|tx)$/.test(family) ? family : undefined;
}

/** The name that the schema lists an element by, or nothing for one that a user's handler must read. */
export function tagOf(element: XmlElement): string | undefined {
  const family = familyOf(element.namespace);
  return family === "beans" ? element.name : family && `${family}:${element.name}`;
}

/** An attribute without a prefix. */
export function attribute(element: XmlElement, name: string): Text | undefined {
  const found = element.attributes.find(({ qualifiedName }) => qualifiedName === name);
  return found && { text: found.text, at: found.textAt };
}

/** An attribute that means nothing when it is blank. */
export function word(element: XmlElement, name: string): Text | undefined {
  const found = attribute(element, name);
  return found?.text.trim() ? { text: found.text.trim(), at: found.at } : undefined;
}

export function flag(element: XmlElement, name: string): boolean | undefined {
  const text = word(element, name)?.text;
  return text === undefined || text === "default" ? undefined : text === "true";
}

export function integer(element: XmlElement, name: string): number | undefined {
  const found = word(element, name);
  if (found && !/^[-+]?\d+$/.test(found.text)) fail("invalid", found.at, `'${name}' must be a whole number.`);
  return found && Number(found.text);
}

/** The names in an attribute such as `depends-on="a, b"`. A placeholder is kept whole. */
export function words(list: Text | undefined): Text[] {
  return (list?.text.match(/(?:\$\{[^}]*\}|[^\s,;])+/g) ?? []).map((text) => ({ text, at: list!.at }));
}

/** The children that say something. */
export function content(element: XmlElement): XmlElement[] {
  return element.children.filter((child) => tagOf(child) !== "description");
}

/** Checks one of Spring's elements and its attributes, but not its children. */
export function checkElement(element: XmlElement, parent: XmlElement | undefined): void {
  const tag = tagOf(element);
  const name = `<${element.qualifiedName}>`;
  const rule = tag === undefined ? undefined : RULES.get(tag);
  if (parent) checkPlace(element, parent);
  if (!rule || tag === "description") return;
  for (const found of element.attributes) checkAttribute(found, rule, element);
  for (const [wanted, { required }] of rule.attributes) {
    const missing = wanted === "value" || wanted === "key" ? !attribute(element, wanted) : !word(element, wanted);
    if (required && missing) fail("invalid", element.at, `${name} needs the attribute '${wanted}'.`);
  }
  if (rule.children.includes("#text")) refuseExpression({ text: element.text, at: element.at });
  else if (element.text.trim()) {
    const fix = rule.children.includes("value") && "Put it in a <value>.";
    fail("invalid", element.at, `${name} cannot hold text.`, fix);
  }
}

/** Checks an element and all below it, as far as they are Spring's. */
export function checkTree(element: XmlElement, parent: XmlElement | undefined): void {
  checkElement(element, parent);
  const tag = tagOf(element);
  if (tag !== undefined && tag !== "description") for (const child of element.children) checkTree(child, element);
}

function checkPlace(element: XmlElement, parent: XmlElement): void {
  const tag = tagOf(element);
  const { children } = RULES.get(tagOf(parent)!)!;
  if (children.includes(tag ?? "*") || (tag === "description" && !children.includes("#text"))) return;
  const standsAlone = /^(context:(annotation|component|property)-|aop:(config|aspectj)|tx:a(nnotation|dvice))/;
  const known = tag !== undefined && RULES.has(tag);
  if (known && tag.startsWith("util:") && children.includes("*") && tagOf(parent) !== "bean") return;
  if (known && standsAlone.test(tag) && tagOf(parent) === "beans") return;
  const allowed = children.filter((child) => /^\w/.test(child));
  fail(
    "invalid",
    element.at,
    known || tag === undefined
      ? `<${element.qualifiedName}> cannot stand in <${parent.qualifiedName}>.`
      : `The element <${element.qualifiedName}> is unknown, or not supported.`,
    (!known && tag !== undefined && didYouMean(tag, Object.keys(SCHEMA))) ||
      (allowed.length > 0 && `<${parent.qualifiedName}> takes: ${allowed.join(", ")}.`),
  );
}

function checkAttribute(found: XmlAttribute, rule: Rule, element: XmlElement): void {
  if (/^http:\/\/www\.w3\.org\/(2001\/XMLSchema-instance|XML\/1998\/namespace)$/.test(found.namespace)) return;
  refuseExpression({ text: found.text, at: found.textAt });
  if (found.namespace && tagOf(element) === "bean") return;
  const expected = rule.attributes.get(found.qualifiedName);
  if (!expected) {
    const names = [...rule.attributes.keys()];
    fail(
      "invalid",
      found.at,
      `The attribute '${found.qualifiedName}' of <${element.qualifiedName}> is unknown, or not supported.`,
      didYouMean(found.name, names) ?? (names.length > 0 && `It takes: ${names.join(", ")}.`),
    );
  }
  if (expected.values && !expected.values.includes(found.text.trim())) {
    fail("invalid", found.textAt, `'${found.name}' cannot be "${found.text}".`, `Use: ${expected.values.join(", ")}.`);
  }
}

export function refuseExpression({ text, at }: Text): void {
  const start = text.search(/(?<!\\)#\{/);
  const end = text.indexOf("}", start);
  if (start < 0 || end < 0) return;
  fail(
    "expression",
    at,
    // In the middle of a value, it may be a piece of a password.
    `The expression ${/^\s*#\{[^]*\}\s*$/.test(text) ? text.slice(start, end + 1) : "#{…}"} is not supported.`,
    "Use a ref, a ${placeholder}, <util:property-path> or a factory method. For the text itself, write \\#{.",
  );
}
