import fs from "node:fs";
import path from "node:path";

/** A file that `weftly init` changes. Nothing is written before `save`. */
export interface EditedFile {
  readonly path: string;
  /** What was changed, in words. */
  readonly changes: readonly string[];
  save(): void;
}

/** A file of any kind under edit. It need not exist yet. */
export class TextFile implements EditedFile {
  readonly changes: string[] = [];
  text: string;

  constructor(readonly path: string) {
    this.text = fs.existsSync(path) ? fs.readFileSync(path, "utf8") : "";
  }

  replace(text: string, change: string): this {
    this.text = text;
    this.changes.push(change);
    return this;
  }

  save(): void {
    fs.mkdirSync(path.dirname(this.path), { recursive: true });
    fs.writeFileSync(this.path, this.text);
  }
}
