/** A stretch of a bean file. */
export interface BeanFilePlace {
  readonly file: string;
  /** Offset in the file's text. */
  readonly start: number;
  readonly length: number;
  /** From 1. */
  readonly line: number;
  /** From 1. */
  readonly column: number;
}

/** What can be wrong with a bean file. The build reports each as the diagnostic `xml-<kind>`. */
export type BeanFileProblem =
  | "missing-file"
  | "malformed"
  | "too-large"
  | "invalid"
  | "expression"
  | "cyclic-import"
  | "duplicate-name"
  | "duplicate-property"
  | "ref-and-value"
  | "unknown-class"
  | "unknown-property"
  | "unknown-method"
  | "wrong-arguments"
  | "missing-bean"
  | "abstract-bean"
  | "type-mismatch"
  | "placeholder"
  | "handler-failed"
  | "wrong-route";

/** A bean file cannot be read, or does not fit the classes that it names. */
export class BeanDefinitionStoreError extends Error {
  override readonly name = "BeanDefinitionStoreError";

  constructor(
    readonly kind: BeanFileProblem,
    /** The message without its place. */
    readonly detail: string,
    readonly at?: BeanFilePlace,
    options?: ErrorOptions,
  ) {
    super(at ? `${placeText(at)}: ${detail}` : detail, options);
  }
}

/** Takes a problem. The build collects them all; at run time the first is thrown. */
export type Report = (problem: BeanDefinitionStoreError) => void;

/** Takes what Spring accepts, but is probably a slip. The build reports it as the warning `xml-<kind>`. */
export type Warn = (kind: "unexpected-null" | "idle-placeholder", at: BeanFilePlace, detail: string) => void;

export function placeText(at: BeanFilePlace): string {
  return `${at.file}:${at.line}:${at.column}`;
}

export function fail(
  kind: BeanFileProblem,
  at: BeanFilePlace | undefined,
  ...lines: (string | false | undefined)[]
): never {
  throw new BeanDefinitionStoreError(kind, lines.filter(Boolean).join("\n  "), at);
}

/** Passes over a problem that is reported elsewhere, or later. */
export const ignore: Report = () => {};

/** Runs one piece of work, so that a problem in it does not hide those in the next. */
export function reporting<T>(report: Report, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof BeanDefinitionStoreError)) throw error;
    report(error);
  }
}
