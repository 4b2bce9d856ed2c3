// dotenv skips a line that it cannot read and cuts a value at any `#`. So entries are found and checked here first.
import dotenv from "dotenv";
import { fileProblem } from "../file-problem.js";
import { plainLines, SettingsDocument } from "./document.js";

const NAME = /[^\S\n]*(?:export[ \t]+)?([\w.-]+)[^\S\n]*(?:=|:(?=\s))[^\S\n]*/y;
const SKIPPED = /[^\S\n]*(?:#[^\n]*)?(?:\n|$)/y;
const QUOTED = /("(?:[^"\\]|\\[^])*"|'[^']*'|`[^`]*`)[^\S\n]*(?:#[^\n]*)?(?:\n|$)/y;
const BARE = /((?:\\\n|[^\n])*)\n?/y;

function valueOf(raw: string): string {
  // As in a shell, nothing in single quotes is an escape or a placeholder.
  if (raw.startsWith("'")) return raw.slice(1, -1).replaceAll("${", "\\${");
  const parse = (text: string): string => dotenv.parse(`VALUE=${text}`).VALUE!;
  if (!raw.startsWith('"')) return parse(raw);
  // dotenv knows `\n` and `\r`, but not the escapes that let a value hold a quote or a backslash.
  const pieces = raw.slice(1, -1).split(/(\\["\\]|\\\n|\\u[\da-fA-F]{4})/);
  return pieces
    .map((piece, index) => {
      if (index % 2) return piece === "\\\n" ? "" : (JSON.parse(`"${piece}"`) as string);
      return parse(`"${piece}"`);
    })
    .join("");
}

/** The value with a shell's `${NAME:-default}` as a placeholder. Read as one of ours, its default would keep the `-`. */
function withPlaceholders(value: string, earlier: SettingsDocument, fail: (cause: string) => never): string {
  const other = /(?<!\\)\$\{[A-Z_][A-Z\d_]*(:?[?+])/.exec(value)?.[1];
  if (other) fail(`A shell's \${NAME${other}...} is not supported. Write \${NAME} or \${NAME:-default}.`);
  // Some readers of .env files expand $NAME, and others do not.
  for (const [, name] of value.matchAll(/(?<!\\)\$([A-Za-z_]\w*)/g)) {
    if (name! in earlier.properties)
      fail(`$${name} may be text or a variable. Write \${${name}}, or use single quotes.`);
  }
  return value.replace(/(?<!\\)\$\{(?:([\w.]+):|([A-Z_][A-Z\d_]*))-/g, "${$1$2:");
}

/** Reads a `.env` file. */
export function parseDotenv(content: string, file: string): SettingsDocument[] {
  const text = plainLines(content, file);
  const document = new SettingsDocument(file);
  let at = 0;
  let currentLine = 1;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (!match) return undefined;
    at = pattern.lastIndex;
    currentLine += match[0].split("\n").length - 1;
    return match[1] ?? "";
  };
  while (at < text.length) {
    if (take(SKIPPED) !== undefined) continue;
    const line = currentLine;
    const fail = (cause: string): never => {
      throw fileProblem(file, line, cause);
    };
    const name = take(NAME) ?? fail("Expected NAME=value, or a comment that starts with #.");
    let raw;
    if (/["'`]/.test(text[at] ?? "")) {
      raw = take(QUOTED) ?? fail(`${name}: The quote is not closed, or text follows it.`);
      if (/^"[a-z]:\\[^\\]/i.test(raw) && /\\[nr]/.test(raw)) {
        fail(`${name}: In double quotes, \\n and \\r are line breaks. Put a path in single quotes.`);
      }
    } else {
      const before = text[at - 1]!;
      raw = take(BARE)!;
      if (/^[a-z]:\\.*\\\n/i.test(raw) || /\\\n\s*(export )?[A-Z_][A-Z\d_]*=/.test(raw)) {
        fail(`${name}: The last backslash may be part of the value, or continue the line. Put the value in quotes.`);
      }
      raw = raw.replace(/\\\n[ \t]*/g, "");
      if (/^[^#]*[^\s#]#/.test(before + raw)) {
        fail(`${name}: "#" may start a comment or be part of the value. Quote the value, or put a space before "#".`);
      }
    }
    const value = valueOf(raw);
    const isLiteral = raw.startsWith("'");
    document.set(
      name,
      isLiteral ? value : withPlaceholders(value, document, (cause) => fail(`${name}: ${cause}`)),
      line,
    );
  }
  return [document];
}
