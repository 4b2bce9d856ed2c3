import dotProperties, { type Pair } from "dot-properties";
import { fileProblem } from "../file-problem.js";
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
  if (!raw.includes("\\")) return raw;
  // `\${` stays as it is, for placeholders to see.
  const kept = raw.replace(/\\(\$\{|[^])/g, (escape, what) => (what === "${" ? `\\${escape}` : escape));
  return (dotProperties.parseLines(`k=|${kept}`)[0]![1] ?? "").slice(1);
}

// A line may be continued anywhere, even within an escape.
function joined(raw: string): string {
  return raw.replace(/\\(\n[ \t\f]*|[^])/g, (escape) => (escape[1] === "\n" ? "" : escape));
}

/** Whether the character at `offset` has an odd number of backslashes before it. */
function isEscaped(text: string, offset: number): boolean {
  let start = offset;
  while (text[start - 1] === "\\") start--;
  return (offset - start) % 2 === 1;
}

function withoutTrailingSpace(raw: string): string {
  const { length } = raw.trimEnd();
  return raw.slice(0, isEscaped(raw, length) ? length + 1 : length);
}

/** Each comment, and each entry with the lines that continue it. A tree of the whole file would be 30 times its size. */
function* logicalLines(text: string): Generator<[content: string, line: number]> {
  for (let start = 0, line = 1; start < text.length;) {
    const first = line;
    let end = start - 1;
    do {
      end = text.indexOf("\n", end + 1);
      line++;
    } while (end >= 0 && isEscaped(text, end) && !/^[ \t\f]*[#!]/.test(text.slice(start, end)));
    if (end < 0) end = text.length;
    yield [text.slice(start, end).replace(/^[ \t\f]+/, ""), first];
    start = end + 1;
  }
}

/**
 * Reads a `.properties` file. A line `#---` starts another document.
 * In `verbatim` files, which hold prose, quotes, `#` and trailing spaces are ordinary characters.
 */
export function parseProperties(content: string, file: string, verbatim = false): SettingsDocument[] {
  const text = plainLines(content, file);
  if (/^\s*\{\s*["}]/.test(text))
    throw fileProblem(file, 1, 'This is JSON. Name the file .json, or give its "format".');
  const documents = [new SettingsDocument(file)];
  for (const [written, line] of logicalLines(text)) {
    if (!verbatim && /^[#!]---\s*$/.test(written)) documents.push(new SettingsDocument(file));
    const entry = written.replace(/^export[ \t]+(?=[^\s=:]+[ \t]*=)/, "");
    if (/^([#!;]|\/\/)/.test(entry) || !entry.trim()) continue;
    const fail = (cause: string): never => {
      throw fileProblem(file, line, cause);
    };
    if (/^\[.*\]\s*$/.test(entry)) fail("A .properties file has no [sections]. Write each key in full.");
    const { key, range } = dotProperties.parseLines(entry, true)[0] as Required<Pair>;
    const name = key.trim().replace(/^(["'])(.+)\1$/, "$2");
    if (!name) fail("This line has no key.");
    if (/^[<=>]{7}/.test(entry)) fail("This is the mark of a merge conflict.");

    const value = joined(entry.slice(range[2]));
    const raw = verbatim ? value : withoutTrailingSpace(value.trimStart());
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
