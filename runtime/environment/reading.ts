import { oncePer } from "../core/maps.js";
import { originOf, type Branch, type Entry } from "./branch.js";
import { Mismatch } from "./conversion-service.js";
import { convertText, type Converters } from "./convert-text.js";
import { FLAGS, rawProperty, type Environment } from "./environment.js";
import { expandPlaceholders, SECRET, type PlaceholderSite } from "./placeholders.js";
import { settersOf, variableName, winnerOf, type PropertySource, type Setter } from "./property-source.js";
import { splitList } from "./scalars.js";
import { describeShape, type Shape } from "./shape.js";

/**
 * Makes a value that was read. `initial` is the field's default, which objects and records add to.
 * It is left as it is, unless it is the field's `own`.
 */
export type Make = (initial?: unknown, own?: boolean) => unknown;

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
  /** Keys that stand below one that takes none, each with its problem. It counts if nothing else reads the key. */
  readonly misplaced: [entry: Entry, problem: string][] = [];
  readonly #usedIn = oncePer((_source: PropertySource) => new Set<string>());

  constructor(
    readonly environment: Environment,
    readonly converters: Converters,
  ) {}

  use(entries: readonly Omit<Entry, "path">[]): void {
    for (const { source, spelling } of entries) this.#usedIn(source).add(spelling);
  }

  isUsed({ source, spelling }: Entry): boolean {
    return this.#usedIn(source).has(spelling);
  }

  /** The entry that sets a key, for a placeholder in `holder`. */
  find(key: string, holder?: string): Setter | undefined {
    const setters = settersOf(this.environment.propertySources, key);
    this.asked.add(key);
    this.use(setters);
    return winnerOf(setters, holder);
  }

  /** The text that a placeholder gets. */
  lookUp(key: string, site: PlaceholderSite): string | undefined {
    return this.find(key, site.holder)?.text ?? rawProperty(this.environment, key, site);
  }

  /** Records a problem. The result stands in for the value, so that it is not reported as missing too. */
  fail(problem: string): Make {
    this.problems.push(problem);
    return () => undefined;
  }

  /** Notes the keys of a branch that has no value of its own. Variables such as `DB_PORT_5432_TCP` are not meant for it. */
  misplace({ key, entries }: Branch, shape: Shape): undefined {
    for (const entry of entries.filter(({ source }) => !source.variables)) {
      this.misplaced.push([
        entry,
        `${key} (${originOf(entry)}) has ${entry.spelling} below it: expected ${describeShape(shape)}`,
      ]);
    }
  }

  missing(key: string, shape: Shape): Make {
    return this.fail(`${key} is not set (as a variable, ${variableName(key)}): expected ${describeShape(shape)}`);
  }

  /** The value of one entry. */
  entry(key: string, entry: Entry, shape: Shape): Make {
    const subject = `${key} (${originOf(entry)})`;
    try {
      const text = expandPlaceholders(entry.source.properties[entry.spelling]!, this.lookUp.bind(this), { from: key });
      return this.text(subject, text, shape, entry);
    } catch (error) {
      return this.fail(`${subject}: ${(error as Error).message}`);
    }
  }

  /** The value of a text that has no placeholders left. `subject` names its key and source. */
  text(subject: string, text: string, shape: Shape, entry?: Omit<Entry, "path">): Make {
    // Otherwise `--host example.com` would set the host to "true".
    const flag = entry?.source.name === FLAGS && `${subject} has no value. Write --${entry.spelling}=<value>.`;
    try {
      const value = convertText(text, shape, this.converters);
      return flag && value !== true && shape !== "unknown" ? this.fail(flag) : () => value;
    } catch (error) {
      if (this.converters.undecided) return () => undefined;
      if (flag) return this.fail(flag);
      const problem = `${subject} is ${text.trim() ? "not valid" : "empty"}: expected ${describeShape(shape)}`;
      // A converter's own message may quote the text.
      if (error instanceof Mismatch || SECRET.test(subject) || !text.trim()) return this.fail(problem);
      const reason = error instanceof Error ? error.message : String(error);
      return this.fail(`${problem}. ${masked(reason, text)}`);
    }
  }
}
