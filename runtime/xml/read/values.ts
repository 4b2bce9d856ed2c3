// The elements that stand for a value: <value>, <ref>, collections, inner beans and the util: namespace.
import type { MapEntry, Text, ValueEntry } from "../entries.js";
import { fail } from "../problem.js";
import type { XmlElement } from "./elements.js";
import { attribute, content, flag, tagOf, word } from "./schema.js";
import type { Scope } from "./scope.js";

export function textValue({ text, at }: Text, type?: string): ValueEntry {
  return { kind: "text", text: text.replaceAll("\\#{", "#{"), type, at };
}

export function refValue({ text, at }: Text, kind: "ref" | "parent-ref" | "idref" = "ref"): ValueEntry {
  if (!text.trim()) fail("invalid", at, "The reference is empty.", "Name a bean, or use <null/>.");
  return { kind, text: text.trim(), at };
}

/** The one value that an element gives, through a pair of attributes or through a child. */
export function soleValue(
  element: XmlElement,
  scope: Scope,
  [textName, refName]: readonly [string, string] = ["value", "ref"],
  children = content(element).filter((child) => tagOf(child) !== "meta"),
  type?: string,
): ValueEntry {
  const [text, ref] = [attribute(element, textName), attribute(element, refName)];
  const given = [
    text && `'${textName}'`,
    ref && `'${refName}'`,
    ...children.map((child) => `<${child.qualifiedName}>`),
  ];
  const names = given.filter(Boolean);
  const tag = `<${element.qualifiedName}>`;
  if (names.length > 1) fail("ref-and-value", element.at, `${tag} has both ${names[0]} and ${names[1]}.`, "Keep one.");
  if (text) return textValue(text, type);
  if (ref) return refValue(ref);
  if (children[0]) return readValue(children[0], scope, type);
  fail("invalid", element.at, `${tag} needs a '${textName}', a '${refName}' or an element inside it.`);
}

/** `type` is the `value-type` of the collection around it. */
export function readValue(element: XmlElement, scope: Scope, type?: string): ValueEntry {
  const { at } = element;
  const tag = tagOf(element);
  const merge = flag(element, "merge") ?? scope.defaults.merge;
  const valueType = word(element, "value-type")?.text;
  refuseCollectionClass(element);
  switch (tag) {
    case undefined:
    case "bean":
      return { kind: "bean", bean: scope.readInnerBean(element), at };
    case "ref":
    case "idref":
      return readReference(element, tag);
    case "value":
      return textValue(element, word(element, "type")?.text ?? type);
    case "null":
      return { kind: "null", at };
    case "list":
    case "array":
    case "set":
    case "util:list":
    case "util:set": {
      const items = content(element).map((child) => readValue(child, scope, valueType));
      return { kind: element.name === "set" ? "set" : "list", items, merge, at };
    }
    case "map":
    case "util:map":
      return { kind: "map", entries: content(element).map((entry) => readEntry(entry, element, scope)), merge, at };
    case "props":
      return { kind: "props", entries: readProps(element), merge, at };
    case "util:properties":
      return { kind: "props", entries: readPropertyFiles(element, scope), at };
    case "util:constant":
      return { kind: "static-field", ...word(element, "static-field")! };
    case "util:property-path":
      return { kind: "property-path", ...word(element, "path")! };
    default:
      fail("invalid", at, `<${element.qualifiedName}> is not a value.`);
  }
}

function readReference(element: XmlElement, kind: "ref" | "idref"): ValueEntry {
  const named = ["bean", "local", "parent"].filter((name) => attribute(element, name));
  if (named.length !== 1) fail("invalid", element.at, `<${element.qualifiedName}> must name one bean, with 'bean'.`);
  return refValue(attribute(element, named[0]!)!, named[0] === "parent" ? "parent-ref" : kind);
}

function readEntry(entry: XmlElement, map: XmlElement, scope: Scope): MapEntry {
  const keys = content(entry).filter((child) => tagOf(child) === "key");
  const values = content(entry).filter((child) => tagOf(child) !== "key");
  const valueType = (word(entry, "value-type") ?? word(map, "value-type"))?.text;
  return [
    soleValue(entry, scope, ["key", "key-ref"], keys.flatMap(content), word(map, "key-type")?.text),
    soleValue(entry, scope, ["value", "value-ref"], values, valueType),
  ];
}

function readProps(element: XmlElement): MapEntry[] {
  const type = word(element, "value-type")?.text;
  return content(element).map((prop) => [
    textValue(attribute(prop, "key")!),
    textValue({ text: prop.text.trim(), at: prop.at }, type),
  ]);
}

function readPropertyFiles(element: XmlElement, scope: Scope): MapEntry[] {
  const optional = flag(element, "ignore-resource-not-found") ?? false;
  const loaded = locationsIn(word(element, "location"))
    .flatMap((location) => scope.properties(location, optional))
    .map(([key, value]): MapEntry => [textValue({ text: key, at: value.at }), textValue(value)]);
  return flag(element, "local-override") ? [...loaded, ...readProps(element)] : [...readProps(element), ...loaded];
}

/** Locations are separated by commas only, since a path may hold spaces. */
export function locationsIn(list: Text | undefined): Text[] {
  const parts = list?.text.match(/(?:\$\{[^}]*\}|[^,])+/g) ?? [];
  return parts.filter((part) => part.trim()).map((part) => ({ text: part.trim(), at: list!.at }));
}

// Java's general-purpose collections are all served by Array, Set and Map. Sorted ones are not.
function refuseCollectionClass(element: XmlElement): void {
  const named = word(element, `${element.name}-class`);
  if (!named || /^(Array|Set|Map|java\.util\.(\w+\.)?\w*(List|Vector|HashSet|HashMap|Hashtable))$/.test(named.text))
    return;
  fail(
    "invalid",
    named.at,
    `A collection cannot be made as ${named.text}.`,
    "It is an Array, a Set or a Map, in the order written.",
  );
}
