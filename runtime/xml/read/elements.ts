// Text → elements with namespaces and places. The parser reads no DTD and knows only XML's own five entities.
import { parseXml, XmlElement as ParsedElement, XmlError, XmlText } from "@rgrove/parse-xml";
import { fail, type BeanFilePlace } from "../problem.js";
import { placesIn, type PlaceFinder } from "./places.js";

const MAX_DEPTH = 200;

/** An attribute in a bean file. */
export interface XmlAttribute {
  /** The namespace's URI. Empty for an attribute without a prefix. */
  readonly namespace: string;
  /** Without its prefix. */
  readonly name: string;
  /** As it was written. */
  readonly qualifiedName: string;
  readonly text: string;
  readonly at: BeanFilePlace;
  /** Where the value stands, without its quotes. */
  readonly textAt: BeanFilePlace;
}

/** An element in a bean file. */
export interface XmlElement {
  /** The namespace's URI. */
  readonly namespace: string;
  /** Without its prefix. */
  readonly name: string;
  /** As it was written. */
  readonly qualifiedName: string;
  readonly attributes: readonly XmlAttribute[];
  readonly children: readonly XmlElement[];
  /** The text directly inside it, CDATA included. */
  readonly text: string;
  readonly at: BeanFilePlace;
  /** The value of an attribute that has no prefix. */
  getAttribute(name: string): string | undefined;
}

export function parseElements(text: string, file: string): XmlElement {
  const place = placesIn(text, file);
  const prefixes = new Map([["xml", "http://www.w3.org/XML/1998/namespace"]]);
  return convert(parse(text, place), prefixes, 1, text, place);
}

function tooDeep(at: BeanFilePlace): never {
  fail(
    "too-large",
    at,
    `Elements nest more than ${MAX_DEPTH} levels deep.`,
    "Give inner beans names, and refer to them.",
  );
}

function parse(text: string, place: PlaceFinder): ParsedElement {
  // Editors and heredocs leave blank lines before the declaration. Swapping the two keeps every later offset.
  const tolerant = text.replace(/^(\s+)(<\?xml\s[^>]*\?>)/, "$2$1");
  try {
    return parseXml(tolerant, { includeOffsets: true }).root!;
  } catch (error) {
    if (error instanceof RangeError) tooDeep(place(0, 1));
    if (!(error instanceof XmlError)) throw error;
    // What the parser takes for an entity may be a piece of a password.
    const problem = error.message.slice(0, error.message.indexOf(" (line ")).replace(/: &.*/s, "");
    fail(
      "malformed",
      place(offsetOfCodePoint(text, error.pos), 1),
      `The file is not well-formed XML. ${problem}.`,
      problem.startsWith("Named entity") &&
        "Write & as &amp;. Custom entities are never expanded: use a ${placeholder} or an <import>.",
      problem.startsWith("Unterminated reference") && "Write & as &amp;.",
    );
  }
}

function offsetOfCodePoint(text: string, count: number): number {
  let offset = 0;
  while (count-- > 0 && offset < text.length) offset += text.codePointAt(offset)! > 0xffff ? 2 : 1;
  return offset;
}

function convert(
  parsed: ParsedElement,
  outer: ReadonlyMap<string, string>,
  depth: number,
  source: string,
  place: PlaceFinder,
): XmlElement {
  const at = place(parsed.start + 1, parsed.name.length);
  if (depth > MAX_DEPTH) tooDeep(at);
  const declared = Object.entries(parsed.attributes).filter(([name]) => isDeclaration(name));
  const prefixes = declared.length
    ? new Map([...outer, ...declared.map(([name, uri]) => [name.slice("xmlns:".length), uri] as const)])
    : outer;

  // The parser gives no places for attributes, but it has proved that the tag is well-formed.
  const next = /(\s+)([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
  next.lastIndex = at.start + at.length;
  const attributes: XmlAttribute[] = [];
  for (const [name, text] of Object.entries(parsed.attributes)) {
    const found = next.exec(source);
    if (isDeclaration(name)) continue;
    const length = (found?.[3] ?? found?.[4] ?? "").length;
    const nameAt = found ? place(found.index + found[1]!.length, name.length) : at;
    const textAt = found ? place(next.lastIndex - 1 - length, length) : at;
    attributes.push({ ...split(name, prefixes, "", nameAt), text, at: nameAt, textAt });
  }

  return {
    ...split(parsed.name, prefixes, prefixes.get("") ?? "", at),
    attributes,
    children: parsed.children.flatMap((child) =>
      child instanceof ParsedElement ? convert(child, prefixes, depth + 1, source, place) : [],
    ),
    text: parsed.children.map((child) => (child instanceof XmlText ? child.text : "")).join(""),
    at,
    getAttribute: (name) => attributes.find(({ qualifiedName }) => qualifiedName === name)?.text,
  };
}

function isDeclaration(name: string): boolean {
  return name === "xmlns" || name.startsWith("xmlns:");
}

function split(
  qualifiedName: string,
  prefixes: ReadonlyMap<string, string>,
  unprefixed: string,
  at: BeanFilePlace,
): Pick<XmlElement, "namespace" | "name" | "qualifiedName"> {
  const colon = qualifiedName.indexOf(":");
  if (colon < 0) return { namespace: unprefixed, name: qualifiedName, qualifiedName };
  const prefix = qualifiedName.slice(0, colon);
  const uri = /^(p|c|util|context|aop|tx)$/.test(prefix) ? `http://www.springframework.org/schema/${prefix}` : "...";
  const namespace =
    prefixes.get(prefix) ??
    fail("malformed", at, `The prefix '${prefix}' is not declared.`, `Add xmlns:${prefix}="${uri}" to <beans>.`);
  return { namespace, name: qualifiedName.slice(colon + 1), qualifiedName };
}
