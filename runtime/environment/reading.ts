import { originOf, type Entry } from "./branch.js";
import { Mismatch } from "./conversion-service.js";
import { convertText, type Converters } from "./convert-text.js";
import type { Environment } from "./environment.js";
import { expandPlaceholders, SECRET } from "./placeholders.js";
import { spellingIn, variableName, type PropertySource } from "./property-source.js";
import { splitList } from "./scalars.js";
import { describeShape, type Shape } from "./shape.js";

/** Makes a value that was read. `initial` is the field's default, which objects and records add to. */
export type Make = (initial?: unknown) => unknown;

/** A converter's message, without the text that it was given, nor any item or word of that. */
function masked(reason: string, text: string): string {
  const words = new Set(text.toLowerCase().match(/[\p{L}\p{N}]{3,}/gu));
  const pieces = [text.trim(), ...splitList(text)].filter(Boolean);
  return pieces
    .reduce((rest, piece) => rest.replaceAll(piece, "…"), reason)
    .replace(/[\p{L}\p{N}]+/gu, (word) => (words.has(word.toLowerCase()) ? "…" : word));
}

/** One pass over some settings. It collects every problem, and no problem holds a setting's value. */
export class Reading {
  readonly problems: string[] = [];
  /** Every key that was asked for, set or not. */
  readonly asked = new Set<string>();
  readonly #used = new Map<PropertySource, Set<string>>();

  constructor(
    readonly environment: Environment,
    readonly converters: Converters,
  ) {}

  use(entries: readonly Omit<Entry, "path">[]): void {
    for (const { source, spelling } of entries) {
      this.#used.set(source, (this.#used.get(source) ?? new Set<string>()).add(spelling));
    }
  }

  isUsed({ source, spelling }: Entry): boolean {
    return this.#used.get(source)?.has(spelling) ?? false;
  }

  /** The entry that sets a key. */
  find(key: string): Omit<Entry, "path"> | undefined {
    const entries = this.environment.propertySources.flatMap((source) => {
      const spelling = spellingIn(source, key);
      return spelling ? [{ source, spelling }] : [];
    });
    this.asked.add(key);
    this.use(entries);
    return entries[0];
  }

  /** Records a problem. The result stands in for the value, so that it is not reported as missing too. */
  fail(problem: string): Make {
    this.problems.push(problem);
    return () => undefined;
  }

  missing(key: string, shape: Shape): Make {
    return this.fail(`${key} is not set (as a variable, ${variableName(key)}): expected ${describeShape(shape)}`);
  }

  /** The value of one entry. */
  entry(key: string, entry: Entry, shape: Shape): Make {
    const subject = `${key} (${originOf(entry)})`;
    const lookUp = (name: string): string | undefined => {
      const found = this.find(name);
      return found?.source.properties[found.spelling];
    };
    try {
      return this.text(subject, expandPlaceholders(entry.source.properties[entry.spelling]!, lookUp, key), shape);
    } catch (error) {
      return this.fail(`${subject}: ${(error as Error).message}`);
    }
  }

  /** The value of a text that has no placeholders left. `subject` names its key and source. */
  text(subject: string, text: string, shape: Shape): Make {
    try {
      const value = convertText(text, shape, this.converters);
      return () => value;
    } catch (error) {
      const problem = `${subject} is ${text.trim() ? "not valid" : "empty"}: expected ${describeShape(shape)}`;
      // A converter's own message may quote the text.
      if (error instanceof Mismatch || SECRET.test(subject) || !text.trim()) return this.fail(problem);
      const reason = error instanceof Error ? error.message : String(error);
      return this.fail(`${problem}. ${masked(reason, text)}`);
    }
  }
}
