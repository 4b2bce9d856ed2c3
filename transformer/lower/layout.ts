// Lays generated text out over lines, as people step through it in a debugger.

/** The widest that a list may be on one line. Its indentation and its name come on top. */
const WIDTH = 84;

const indent = (text: string): string => text.replace(/^(?=.)/gm, "    ");

/** Statements between braces. */
export const block = (statements: readonly string[]): string => `{\n${indent(statements.join("\n"))}\n}`;

/** Items between brackets, each starting a line. */
export function tallList(open: string, items: readonly string[], close: string): string {
  return `${open}\n${indent(items.join(",\n"))},\n${close}`;
}

/** Items between brackets: on one line if they fit, and otherwise as many to a line as do. */
export function list(open: string, items: readonly string[], close: string): string {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    const fits = last !== undefined && last.length + item.length < WIDTH && !`${last}${item}`.includes("\n");
    if (fits) lines[lines.length - 1] = `${last}, ${item}`;
    else lines.push(item);
  }
  const [first = ""] = lines;
  if (lines.length > 1 || first.includes("\n")) return tallList(open, lines, close);
  return open === "{" && first ? `{ ${first} }` : open + first + close;
}
