import fs from "node:fs";
import path from "node:path";

/** A file that `weftly init` changes. It need not exist yet, and nothing is written before `save`. */
export class TextFile {
  readonly exists: boolean;
  /** What was changed, in words. */
  readonly changes: string[] = [];
  readonly #byteOrderMark: string;
  text: string;

  constructor(readonly path: string) {
    this.exists = fs.existsSync(path);
    const text = this.exists ? fs.readFileSync(path, "utf8") : "";
    this.#byteOrderMark = text.startsWith("\uFEFF") ? "\uFEFF" : "";
    this.text = text.slice(this.#byteOrderMark.length);
  }

  replace(text: string, change?: string): this {
    this.text = text;
    if (change) this.changes.push(change);
    return this;
  }

  save(): void {
    fs.mkdirSync(path.dirname(this.path), { recursive: true });
    fs.writeFileSync(this.path, this.#byteOrderMark + this.text);
  }
}
