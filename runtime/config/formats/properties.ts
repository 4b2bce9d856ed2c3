import dotProperties, { type Comment, type Pair } from "dot-properties";
import { fileProblem, lineCounter } from "../file-problem.js";
import { plainLines, SettingsDocument } from "./document.js";

// Java drops a backslash that escapes nothing, which silently ruins paths and patterns.
function escapeProblem(raw: string): string | undefined {
  if (/^["']?[a-z]:\\[^\\]/i.test(raw)) return "A backslash starts an escape. Write paths with \\\\ or /.";
  for (const [, escaped] of raw.matchAll(/\\(u[\da-fA-F]{4}|[^]|$)/g)) {
    if (escaped === "u") return "\\u needs four hexadecimal digits. For a backslash, write \\\\.";
    if (/^(?![tnrf])[a-zA-Z\d.]$/.test(escaped!))
      return "A backslash here escapes nothing. For a backslash, write \\\\.";
  }
  if (/,\s?\\[ \t]+$/.test(raw)) return "There are spaces after the backslash. To continue the line, remove them.";
  return undefined;
}

function unescape(raw: string): string {
  // `\${` stays as it is, for placeholders to see.
  const kept = raw.replace(/\\(\$\{|[^])/g, (escape, what) => (what === "${" ? `\\${escape}` : escape));
  return (dotProperties.parseLines(`k=|${kept}`)[0]![1] ?? "").slice(1);
}

// A line may be continued anywhere, even within an escape.
function joined(raw: string): string {
  return raw.replace(/\\(\n[ \t\f]*|[^])/g, (escape) => (escape[1] === "\n" ? "" : escape));
}

function withoutTrailingSpace(raw: string): string {
  const trimmed = raw.trimEnd();
  const backslashes = trimmed.length - trimmed.replace(/(?<!\\)\\+$/, "").length;
  return backslashes % 2 ? raw.slice(0, trimmed.length + 1) : trimmed;
}

/**
 * Reads a `.properties` file. A line `#---` starts another document.
 * In `verbatim` files, which hold prose, quotes and `#` are ordinary characters.
 */
export function parseProperties(content: string, file: string, verbatim = false): SettingsDocument[] {
  const text = plainLines(content, file);
  const lineOf = lineCounter(text);
  const documents = [new SettingsDocument(file)];
  for (const node of dotProperties.parseLines(text, true)) {
    if (node.type === "COMMENT" && !verbatim && /^[#!]---\s*$/.test((node as Comment).comment)) {
      documents.push(new SettingsDocument(file));
    }
    if (node.type !== "PAIR") continue;
    const [start, , , end] = (node as Required<Pair>).range;
    const line = lineOf(start);
    const entry = text.slice(start, end).replace(/^export[ \t]+(?=[^\s=:]+[ \t]*=)/, "");
    if (/^(;|\/\/)/.test(entry) || !entry.trim()) continue;
    const fail = (cause: string): never => {
      throw fileProblem(file, line, cause);
    };
    if (/^\[.*\]\s*$/.test(entry)) fail("A .properties file has no [sections]. Write each key in full.");
    const { key, range } = dotProperties.parseLines(entry, true)[0] as Required<Pair>;
    const name = key.trim().replace(/^(["'])(.+)\1$/, "$2");
    if (!name) fail("This line has no key.");
    if (/^[<=>]{7}/.test(entry)) fail("This is the mark of a merge conflict.");

    const raw = withoutTrailingSpace(joined(entry.slice(range[2]).trimStart()));
    const problem = escapeProblem(raw);
    if (problem) fail(`${name}: ${problem}`);
    const quoted = verbatim ? undefined : /^(?:"((?:[^"\\]|\\[^])*)"|'([^']*)')(?:\s+#.*)?$/.exec(raw);
    if (!verbatim && !quoted && /[ \t]#[ \t]/.test(raw)) {
      fail(`${name}: " # " may be a comment or part of the value. Give a comment its own line, or write \\#.`);
    }
    documents.at(-1)!.set(name, unescape(quoted?.[1] ?? quoted?.[2] ?? raw), line);
  }
  return documents;
}
