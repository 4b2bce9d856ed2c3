import { fileProblem, lineAt } from "../file-problem.js";

/** The flat settings of a file, or of one of the documents in it. */
export class SettingsDocument {
  readonly properties: Record<string, string> = Object.create(null);
  readonly lines = new Map<string, number>();

  constructor(readonly file: string) {}

  set(key: string, value: string, line: number): void {
    if (key in this.properties && this.properties[key] !== value) {
      throw fileProblem(this.file, line, `${key} is set to something else on line ${this.lines.get(key)}. Remove one.`);
    }
    this.properties[key] = value;
    this.lines.set(key, line);
  }
}

/** The key of a member of a JSON or YAML object. A name in brackets keeps its dots, and so does one such as `.png`. */
export function memberKey(parent: string, written: string): string {
  const name = /^(?!\[)(\.|.*\.\.|.*\.$)/.test(written) ? `[${written}]` : written;
  return parent && !name.startsWith("[") ? `${parent}.${name}` : parent + name;
}

/** Evens out line ends, and drops the marks that joining files or a DOS editor leaves behind. */
export function plainLines(text: string, file: string): string {
  const plain = text.replace(/\r{0,2}\n|\r/g, "\n").replace(/^\uFEFF+/gm, "");
  if (/^\s*```/.test(plain)) throw fileProblem(file, 1, "The file starts with a Markdown fence. Remove the ``` lines.");
  if (/^\s*<(!doctype|!--|\?xml|[a-z][\w:-]*[\s>/])/i.test(plain)) {
    throw fileProblem(file, 1, "This is HTML or XML, not settings. A server may have sent its sign-in or error page.");
  }
  const zero = plain.indexOf("\0");
  if (zero >= 0) {
    const cause = "This line holds a zero byte: part of the file may be UTF-16. Save it all as UTF-8.";
    throw fileProblem(file, lineAt(plain, zero), cause);
  }
  return plain.endsWith("\x1A") ? plain.slice(0, -1) : plain;
}
