import type { Cursor } from "./cursor.js";
import { ANY, type AnnotationSyntax, type NameSyntax, type TypeSyntax } from "./syntax.js";

/** A folder, type or method name with wildcards. `@scope/` and `/` occur in the names of npm packages. */
export const WORD = /(?:@[\w.-]+\/)?[\p{ID_Continue}$#*/-]+/uy;
const QUOTED = /'[^']*'|"[^"]*"/y;
const ANNOTATION = /!?\s*@(?![\w.-]+\/)/y;
const OR = /\|\||(?:or|OR)(?=\s)/y;
const AND = /&&|(?:and|AND)(?=\s)/y;
const UNION = /\|(?!\|)/y;
const NOT = /!|(?:not|NOT)(?=\s)/y;

export function parseType(cursor: Cursor): TypeSyntax {
  const union = (): TypeSyntax => cursor.joined("union", UNION, () => parseSingleType(cursor));
  return cursor.joined("or", OR, (): TypeSyntax => cursor.joined("and", AND, union));
}

/** One pattern with no operator between patterns, unless in parentheses. */
export function parseSingleType(cursor: Cursor): TypeSyntax {
  const start = cursor.next;
  const annotations = parseAnnotations(cursor);
  const type = parseBareType(cursor);
  return annotations.length ? { kind: "annotated", annotations, type, ...cursor.since(start) } : type;
}

export function parseAnnotations(cursor: Cursor): AnnotationSyntax[] {
  const annotations: AnnotationSyntax[] = [];
  for (let start = cursor.next, mark; (mark = cursor.take(ANNOTATION)); start = cursor.next) {
    let type: TypeSyntax;
    if (cursor.peek("(", cursor.position)) type = parseGroup(cursor);
    else if (cursor.peek(WORD, cursor.position) || cursor.peek(QUOTED, cursor.position)) {
      const name = parseName(cursor, "an annotation");
      type = { kind: "name", name, subtypes: false, ...cursor.since(name.start) };
    } else cursor.fail("an annotation's name right after '@'");
    annotations.push({ negated: mark.startsWith("!"), type, ...cursor.since(start) });
  }
  return annotations;
}

export function parseName(cursor: Cursor, expected: string): NameSyntax {
  const start = cursor.next;
  const word = (from: number): string | undefined => cursor.take(WORD, from) ?? cursor.take(QUOTED, from)?.slice(1, -1);
  const parts = [word(start) ?? cursor.fail(expected)];
  // Three dots mark a rest parameter.
  for (let dots; (dots = cursor.takeAdjacent(/\.\.?(?!\.)/y));) {
    if (dots === ANY) parts.push(ANY);
    parts.push(word(cursor.position) ?? cursor.fail(`a name or '*' right after '${dots}'`));
  }
  return { parts, ...cursor.since(start) };
}

function parseBareType(cursor: Cursor): TypeSyntax {
  const start = cursor.next;
  if (cursor.take(NOT)) {
    return { kind: "not", operand: cursor.nested(() => parseSingleType(cursor)), ...cursor.since(start) };
  }
  return withBrackets(cursor, start, cursor.peek("(") ? parseGroup(cursor) : parseNamedType(cursor));
}

function withBrackets(cursor: Cursor, start: number, element: TypeSyntax): TypeSyntax {
  if (!cursor.take(/\[\s*\]/y)) return element;
  return cursor.nested(() => withBrackets(cursor, start, { kind: "array", element, ...cursor.since(start) }));
}

function parseGroup(cursor: Cursor): TypeSyntax {
  cursor.expect("(");
  const type = cursor.nested(() => parseType(cursor));
  cursor.expect(")");
  return type;
}

function parseNamedType(cursor: Cursor): TypeSyntax {
  const start = cursor.next;
  const quoted = cursor.peek(QUOTED) !== undefined;
  const name = parseName(cursor, "a type pattern");
  const [first = ""] = name.parts;
  if (name.parts.length === 1 && (quoted || /^(true|false|-?\d+)$/.test(first))) {
    return { kind: "literal", value: quoted ? JSON.stringify(first) : first, ...cursor.since(start) };
  }
  let args: TypeSyntax[] | undefined;
  if (cursor.take("<")) {
    args = cursor.nested(() => cursor.series(/,/y, () => parseType(cursor)));
    cursor.expect(">", "',' or '>'");
  }
  const subtypes = cursor.take("+") !== undefined;
  if (name.parts.length === 1 && (first === "Array" || first === "ReadonlyArray") && (args?.length ?? 1) === 1) {
    const element = args?.[0] ?? { kind: "name", name: { ...name, parts: ["*"] }, subtypes, ...cursor.since(start) };
    return { kind: "array", element, ...cursor.since(start) };
  }
  return { kind: "name", name, args, subtypes, ...cursor.since(start) };
}
