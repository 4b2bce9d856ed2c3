import { parse, type StringNode, type ValueNode } from "@humanwhocodes/momoa";
import { fileProblem } from "../file-problem.js";
import { memberKey, plainLines, SettingsDocument } from "./document.js";

function parseTree(text: string, file: string): ValueNode {
  try {
    return parse(text, { mode: "jsonc", ranges: true, allowTrailingCommas: true }).body;
  } catch (error) {
    if (error instanceof RangeError) throw fileProblem(file, 1, "The JSON is nested too deeply.");
    // The parser's own message quotes the text.
    const { line = 1, column = 1 } = error as { line?: number; column?: number };
    const hint = "Check the commas and brackets, and that names and strings have straight double quotes.";
    throw fileProblem(file, line, `This is not valid JSON, at column ${column}. ${hint}`);
  }
}

/** Reads a JSON file, which may have comments and trailing commas. Numbers keep every digit. */
export function parseJson(content: string, file: string): SettingsDocument[] {
  const text = plainLines(content, file);
  if (!text.trim()) return [];
  const root = parseTree(text, file);
  if (root.type !== "Object") throw fileProblem(file, root.loc.start.line, "Expected an object of settings: { ... }.");

  const document = new SettingsDocument(file);
  const visit = (node: ValueNode, key: string, depth: number): void => {
    const { line, offset } = node.loc.start;
    if (depth > 100) throw fileProblem(file, line, "The JSON is nested too deeply.");
    if (node.type === "Object") {
      for (const { name, value } of node.members) visit(value, memberKey(key, (name as StringNode).value), depth + 1);
      if (key && !node.members.length) document.set(key, "", line);
    } else if (node.type === "Array") {
      node.elements.forEach(({ value }, index) => visit(value, `${key}[${index}]`, depth + 1));
      if (!node.elements.length) document.set(key, "", line);
    } else if (node.type !== "Null") {
      document.set(key, node.type === "String" ? node.value : text.slice(offset, node.loc.end.offset), line);
    }
  };
  visit(root, "", 0);
  return [document];
}
