import path from "node:path";
import { applyEdits, type JSONPath, modify, parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import { SetupError } from "../../setup-error.js";
import { TextFile } from "./text-file.js";

/** A JSON file under edit. Its comments, indentation and line ends are kept. */
export class JsonFile extends TextFile {
  constructor(file: string) {
    super(file);
    if (!this.exists) this.text = "{}\n";
    const errors: ParseError[] = [];
    parse(this.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    const [first] = errors;
    if (!first) return;
    const place = `${path.relative(process.cwd(), this.path)}:${this.text.slice(0, first.offset).split("\n").length}`;
    throw new SetupError(`${place} is not valid JSON (${printParseErrorCode(first.error)}). Nothing was changed.`);
  }

  get(...keys: JSONPath): unknown {
    return keys.reduce((value, key) => value?.[key], parse(this.text));
  }

  /** A last key of -1 appends to an array. */
  set(keys: JSONPath, value: unknown, change?: string): void {
    const indent = /^[ \t]+(?=")/m.exec(this.text)?.[0] ?? "  ";
    const eol = this.text.includes("\r\n") ? "\r\n" : "\n";
    const formattingOptions = { insertSpaces: !indent.startsWith("\t"), tabSize: indent.length, eol };
    // A new last member would come between the old one and the comment at the end of its line.
    const getInsertionIndex = (names: string[]): number => (/\/[/*]/.test(this.text) ? 0 : names.length);
    this.replace(
      applyEdits(this.text, modify(this.text, keys, value, { formattingOptions, getInsertionIndex })),
      change,
    );
  }
}
