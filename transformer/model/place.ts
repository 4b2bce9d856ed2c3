/** A stretch of a source file, or of a bean file. */
export interface Place {
  /** Relative to the project's folder, with forward slashes. */
  readonly file: string;
  /** Offset in the file's text. */
  readonly start: number;
  readonly length: number;
  /** From 1. */
  readonly line: number;
  /** From 1. */
  readonly column: number;
}

/** For text that comes from no file. */
export const NOWHERE: Place = { file: "", start: 0, length: 0, line: 1, column: 1 };

export function placeText(at: Place): string {
  return `${at.file}:${at.line}:${at.column}`;
}

export function isPlace(value: unknown): value is Place {
  return typeof value === "object" && !!value && "line" in value && "column" in value;
}
