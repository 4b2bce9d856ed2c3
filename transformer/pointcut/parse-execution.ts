import type { Cursor } from "./cursor.js";
import { parseAnnotations, parseSingleType, parseType, WORD } from "./parse-type.js";
import { ANY, type ExecutionSyntax, type Modifier, type ParameterSyntax, type TypeSyntax } from "./syntax.js";

const MODIFIER = /!?\s*(?:public|protected|private|static|abstract|async)(?=[\s(!@])/y;
const FORM =
  "The form is execution([@Annotation] [modifiers] ReturnType [Class.]name(parameters)), as in execution(* save(..)).";

/** Reads what follows the word `execution`. */
export function parseExecution(cursor: Cursor, start: number): ExecutionSyntax {
  cursor.expect("(");
  const annotations = parseAnnotations(cursor);
  const modifiers: ExecutionSyntax["modifiers"][number][] = [];
  for (let text; (text = cursor.take(MODIFIER));) {
    modifiers.push({ name: text.replace(/^!\s*/, "") as Modifier, negated: text.startsWith("!") });
  }
  annotations.push(...parseAnnotations(cursor));
  if (cursor.peek(")")) cursor.fail("a return type", FORM);
  const returns = parseType(cursor);
  if (cursor.peek("(", cursor.position) && returns.kind === "name") {
    cursor.refuse(returns, "Expected a return type before the method's name. Write * for any.", FORM);
  }
  if (cursor.ended || cursor.peek(")")) cursor.fail("a method name", FORM);
  const member = parseMember(cursor);
  const listStart = cursor.next;
  if (!cursor.peek("(")) cursor.fail("the parameters, such as (..)", FORM);
  const parameters = cursor.list(() => parseParameter(cursor));
  const parameterList = cursor.since(listStart);
  cursor.expect(")", cursor.peek("throws") ? "')' (TypeScript does not declare what a method throws)" : "')'");
  return {
    kind: "execution",
    annotations,
    modifiers,
    returns,
    ...member,
    parameters,
    parameterList,
    ...cursor.since(start),
  };
}

function parseMember(cursor: Cursor): { declaring?: TypeSyntax; name: string } {
  const type = parseSingleType(cursor);
  if (cursor.takeAdjacent(".")) {
    return { declaring: type, name: cursor.takeAdjacent(WORD) ?? cursor.fail("a method name right after '.'") };
  }
  if (type.kind === "literal") return { name: type.value.startsWith('"') ? JSON.parse(type.value) : type.value };
  if (type.kind !== "name" || type.args || type.subtypes) {
    const hint = type.kind === "name" ? FORM : "Put a class pattern with ! or @ in parentheses: (!Order).save(..).";
    cursor.fail("'.' and a method name", hint);
  }
  const name = type.name.parts.at(-1)!;
  const parts = type.name.parts.slice(0, -1);
  if (parts.length === 0) return { name };
  // In `shop..save`, any type below `shop` is meant.
  const open = parts.at(-1) === ANY;
  const span = { start: type.start, end: type.end - name.length - (open ? 0 : 1) };
  return { declaring: { ...type, ...span, name: { parts: open ? [...parts, "*"] : parts, ...span } }, name };
}

function parseParameter(cursor: Cursor): ParameterSyntax | typeof ANY {
  if (cursor.take(/\.\.(?!\.)/y)) return ANY;
  // As in AspectJ, `@A (T)` is about the parameter and `@A T` about its type.
  const start = cursor.position;
  let annotations = parseAnnotations(cursor);
  if (!cursor.peek("(")) [annotations, cursor.position] = [[], start];
  const spread = cursor.take("...");
  if (spread && cursor.peek(")"))
    cursor.fail("the type of a rest parameter", "Two dots stand for any parameters: (..).");
  const type = parseType(cursor);
  return { type, annotations, form: spread || cursor.take("...") ? "rest" : cursor.take("?") ? "optional" : undefined };
}
