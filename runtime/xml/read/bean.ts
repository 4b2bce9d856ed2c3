// One <bean>, with its p: and c: attributes.
import type {
  ArgumentEntry,
  BeanEntry,
  CallbackEntry,
  OverrideEntry,
  PropertyEntry,
  Text,
  ValueEntry,
} from "../entries.js";
import { fail, placeText } from "../problem.js";
import { wildcard } from "../../text/wildcard.js";
import type { XmlAttribute, XmlElement } from "./elements.js";
import { decorate } from "./namespace-handler.js";
import { attribute, content, familyOf, flag, integer, tagOf, word, words } from "./schema.js";
import type { Scope } from "./scope.js";
import { refValue, soleValue, textValue } from "./values.js";

export function readBean(element: XmlElement, scope: Scope): BeanEntry {
  const { defaults } = scope;
  const children = (tag: string | undefined): XmlElement[] => content(element).filter((child) => tagOf(child) === tag);
  const shortcuts = (family: string | undefined): XmlAttribute[] =>
    element.attributes.filter(({ namespace }) => namespace && familyOf(namespace) === family);
  const id = word(element, "id");
  const names = [...new Set([...(id ? [id] : []), ...words(word(element, "name"))].map(({ text }) => text))];
  const written = word(element, "autowire")?.text ?? "default";
  const autowire = written === "default" ? defaults.autowire : written;

  const bean: BeanEntry = {
    at: element.at,
    names,
    class: word(element, "class"),
    parent: word(element, "parent"),
    factoryBean: word(element, "factory-bean"),
    factoryMethod: word(element, "factory-method"),
    scope: word(element, "scope") ?? scopeOfOldFiles(element),
    abstract: flag(element, "abstract"),
    lazy: flag(element, "lazy-init") ?? defaults.lazy,
    primary: flag(element, "primary"),
    autowire: autowire === "no" ? undefined : (autowire as BeanEntry["autowire"]),
    autowireCandidate:
      flag(element, "autowire-candidate") ?? defaults.candidates?.some((pattern) => wildcard(pattern)(names[0] ?? "")),
    dependsOn: words(word(element, "depends-on")),
    init: callback(attribute(element, "init-method"), defaults.init),
    destroy: callback(attribute(element, "destroy-method"), defaults.destroy),
    args: [
      ...children("constructor-arg").map((child) => readArgument(child, scope)),
      ...shortcuts("c").map(argumentOf),
    ],
    properties: [
      ...children("property").map((child) => ({ name: word(child, "name")!, value: soleValue(child, scope) })),
      ...shortcuts("p").map(propertyOf),
    ],
    qualifiers: children("qualifier").map(readQualifier),
    meta: children("meta").map((meta) => [meta.getAttribute("key")!, meta.getAttribute("value")!]),
    overrides: [...children("lookup-method"), ...children("replaced-method")].map(readOverride),
  };
  refuseRepeats(bean);

  const others = element.attributes.filter(
    ({ namespace }) =>
      namespace && !/^[pc]$/.test(familyOf(namespace) ?? "") && !namespace.startsWith("http://www.w3.org/"),
  );
  return [...others, ...children(undefined)].reduce((result, node) => decorate(result, node, scope), bean);
}

function scopeOfOldFiles(element: XmlElement): Text | undefined {
  const singleton = word(element, "singleton");
  return singleton && { text: singleton.text === "true" ? "singleton" : "prototype", at: singleton.at };
}

function callback(own: Text | undefined, fallback: Text | undefined): CallbackEntry | undefined {
  return own ? { text: own.text.trim(), at: own.at } : fallback && { ...fallback, optional: true };
}

function readArgument(element: XmlElement, scope: Scope): ArgumentEntry {
  const index = integer(element, "index");
  if (index !== undefined && index < 0) fail("invalid", element.at, "'index' counts from 0.");
  const [name, type] = [word(element, "name")?.text, word(element, "type")?.text];
  return { index, name, type, value: soleValue(element, scope), at: element.at };
}

/** `p:first-name` is `firstName`, and `p:spouse-ref` is a reference. */
function shortcut({ name, text, textAt }: XmlAttribute): { name: string; value: ValueEntry } {
  const bare = name.replace(/-ref$/, "");
  return {
    name: bare.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
    value: (bare === name ? textValue : refValue)({ text, at: textAt }),
  };
}

function propertyOf(found: XmlAttribute): PropertyEntry {
  const { name, value } = shortcut(found);
  return { name: { text: name, at: found.at }, value };
}

function argumentOf(found: XmlAttribute): ArgumentEntry {
  const { name, value } = shortcut(found);
  return /^_\d*$/.test(name) ? { index: Number(name.slice(1)), value, at: found.at } : { name, value, at: found.at };
}

/** Qualifiers are names here, so one that has only a `type` goes by that type's simple name. */
function readQualifier(element: XmlElement): string {
  const value = word(element, "value") ?? (content(element)[0] && word(content(element)[0]!, "value"));
  const name = value?.text ?? word(element, "type")?.text.replace(/.*\./, "");
  return name ?? fail("invalid", element.at, `<${element.qualifiedName}> needs a 'value'.`);
}

function readOverride(element: XmlElement): OverrideEntry {
  const method = word(element, "name")!;
  return element.name === "lookup-method"
    ? { kind: "lookup", method, bean: word(element, "bean") }
    : { kind: "replaced", method, bean: word(element, "replacer") };
}

function refuseRepeats({ properties = [], args = [], overrides = [] }: BeanEntry): void {
  const seen = new Map<string, Text["at"]>();
  const claim = (what: string, at: Text["at"]): void => {
    const first = seen.get(what);
    if (first) fail("duplicate-property", at, `${what} is given twice.`, `The first is at ${placeText(first)}.`);
    seen.set(what, at);
  };
  for (const { name } of properties) claim(`The property '${name.text}'`, name.at);
  for (const { method } of overrides) claim(`The method '${method.text}'`, method.at);
  for (const { index, name, at } of args) {
    if (index !== undefined) claim(`Argument ${index}`, at);
    if (name !== undefined) claim(`The argument '${name}'`, at);
  }
}
