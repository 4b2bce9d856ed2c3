import { didYouMean } from "../messages/phrases.js";
import { Cursor } from "./cursor.js";
import { parseExecution } from "./parse-execution.js";
import { parseName, parseType } from "./parse-type.js";
import type { Source } from "./source.js";
import { ANY, isWild, type AnnotationDesignatorSyntax, type PointcutSyntax, type TypeSyntax } from "./syntax.js";

const OR = /\|\||(?:or|OR)(?=[\s(!@])/y;
const AND = /&&|(?:and|AND)(?=[\s(!@])/y;
const NOT = /!|(?:not|NOT)(?=[\s(!@])/y;
const DESIGNATOR = /@?[a-zA-Z]+(?=\s*\(|\s*$)/y;

type Reader = (cursor: Cursor, start: number) => PointcutSyntax;

const readers = new Map<string, Reader>([
  ["execution", parseExecution],
  ["within", (cursor, start) => ({ kind: "within", type: enclosedType(cursor), ...cursor.since(start) })],
  ["this", (cursor, start) => ({ kind: "this", type: enclosedType(cursor), ...cursor.since(start) })],
  ["target", (cursor, start) => ({ kind: "target", type: enclosedType(cursor), ...cursor.since(start) })],
  ["args", parseArgs],
  ["bean", parseBean],
  ["@annotation", annotationReader("@annotation")],
  ["@within", annotationReader("@within")],
  ["@target", annotationReader("@target")],
  ["@this", annotationReader("@this")],
]);

const designators: readonly string[] = [...readers.keys()];

/** Throws a `Refusal` if the text is not a pointcut. */
export function parsePointcut(source: Source): PointcutSyntax {
  const cursor = new Cursor(source);
  const syntax = parseChoice(cursor);
  if (!cursor.ended) cursor.fail("'&&', '||' or the end of the pointcut");
  return syntax;
}

/** Throws a `Refusal` if the text is not a type pattern. */
export function parseTypePattern(source: Source): TypeSyntax {
  const cursor = new Cursor(source);
  const syntax = parseType(cursor);
  if (!cursor.ended) cursor.fail("the end of the type pattern");
  return syntax;
}

function parseChoice(cursor: Cursor): PointcutSyntax {
  return cursor.joined("or", OR, (): PointcutSyntax => cursor.joined("and", AND, () => parseOperand(cursor)));
}

function parseOperand(cursor: Cursor): PointcutSyntax {
  const start = cursor.next;
  if (cursor.take(NOT))
    return { kind: "not", operand: cursor.nested(() => parseOperand(cursor)), ...cursor.since(start) };
  if (cursor.take("(")) {
    const inner = cursor.nested(() => parseChoice(cursor));
    cursor.expect(")", "'&&', '||' or ')'");
    return inner;
  }
  const word = cursor.peek(DESIGNATOR) ?? "";
  const read = readers.get(word);
  if (read) {
    cursor.take(word);
    return read(cursor, start);
  }
  if (word.startsWith("@")) refuseDesignator(cursor, start, word);
  return parseReference(cursor, start);
}

function parseReference(cursor: Cursor, start: number): PointcutSyntax {
  const expected = "a designator such as execution(…), or a named pointcut";
  const name = parseName(cursor, expected);
  if (isWild(name)) cursor.refuse(name, `Expected ${expected}.`, "A method pattern goes inside execution(…).");
  if (!cursor.peek("(")) cursor.fail("'('", "A named pointcut is used like a call: services().");
  // Only a designator's argument holds a pattern, so this is a mistyped one.
  const [word = ""] = name.parts;
  if (name.parts.length === 1 && cursor.peek(/\([^()]*(?:\(|\.\.|\*\s+[^\s,)])/y))
    refuseDesignator(cursor, start, word);
  return { kind: "reference", name, args: cursor.list(() => parseType(cursor)), ...cursor.since(start) };
}

/** AspectJ's designators for join points other than the execution of a method, or that need a test in each call. */
const UNSUPPORTED =
  /^(call|get|set|handler|(pre|static)?initialization|adviceexecution|@?withincode|cflow(below)?|if|@args)$/;

/** Says what to write in place of a word that is no designator. */
export function designatorHint(word: string): string | undefined {
  if (UNSUPPORTED.test(word)) return `AspectJ's ${word}() is not supported. These are: ${designators.join(", ")}.`;
  return didYouMean(word, designators);
}

function refuseDesignator(cursor: Cursor, start: number, word: string): never {
  const hint =
    designatorHint(word) ??
    (word.startsWith("@") ? `To match an annotation, write @annotation(${word.slice(1)}).` : undefined);
  cursor.refuse({ start, end: start + word.length }, `'${word}' is not a designator.`, hint);
}

function enclosedType(cursor: Cursor): TypeSyntax {
  cursor.expect("(");
  const type = parseType(cursor);
  if (!cursor.take(")")) cursor.fail("')'", cursor.peek(",") && "Join several type patterns with ||.");
  return type;
}

function parseArgs(cursor: Cursor, start: number): PointcutSyntax {
  let open = false;
  const items = cursor.list(() => {
    const from = cursor.next;
    if (!cursor.take(/\.\.(?!\.)/y)) return parseType(cursor);
    if (open) cursor.refuse(cursor.since(from), "args() takes only one '..'.", "execution() takes any number of them.");
    open = true;
    return ANY;
  });
  return { kind: "args", items, ...cursor.since(start) };
}

function parseBean(cursor: Cursor, start: number): PointcutSyntax {
  cursor.expect("(");
  const pattern =
    cursor.take(/'[^']*'|"[^"]*"/y)?.slice(1, -1) ?? cursor.take(/[^\s(),|!]+/y) ?? cursor.fail("a bean's name");
  if (!cursor.take(")")) cursor.fail("')'", "bean() takes one name pattern. Join several as bean(a) || bean(b).");
  return { kind: "bean", pattern, ...cursor.since(start) };
}

function annotationReader(kind: AnnotationDesignatorSyntax["kind"]): Reader {
  return (cursor, start) => {
    cursor.expect("(");
    cursor.take(/@(?![\w.-]+\/)/y);
    const name = parseName(cursor, "an annotation, or a parameter's name");
    if (isWild(name)) cursor.refuse(name, `${kind}() takes no wildcards.`, "execution(@(shop.meta.*) * *(..)) does.");
    cursor.expect(")");
    return { kind, name, ...cursor.since(start) };
  };
}
