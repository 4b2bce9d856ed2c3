// Start-up reports every wrong or missing setting at once.
import type { Container } from "../core/container.js";
import { dependenciesOf } from "../features/definition-parts.js";
import { nearest } from "../text/nearest.js";
import { after } from "../core/step.js";
import type { Definition, Feature } from "../core/table.js";
import { branchAt, keyParts, originOf, type Entry } from "./branch.js";
import { ConfigurationError } from "./configuration-error.js";
import type { ConvertibleClass } from "./conversion-service.js";
import type { Converters } from "./convert-text.js";
import { convertersOf, hasConverters, unresolvedConverters } from "./converters.js";
import { relaxed, variableName } from "./property-source.js";
import { Reading } from "./reading.js";
import { readFields, valueOf, type SettingDependency } from "./setting.js";
import type { BoundFields } from "./shape.js";

declare module "../core/table.js" {
  interface Definition {
    /** With `@ConfigurationProperties`: the fields that the `settings` feature fills. */
    settings?: BoundFields;
  }
}

/** Each problem, with the beans that have it. */
type Problems = Map<string, Set<string>>;

function note(problems: Problems, problem: string, { name, at }: Definition): void {
  problems.set(problem, (problems.get(problem) ?? new Set<string>()).add(at ? `${name} (${at})` : name));
}

function throwAll(problems: Problems): void {
  if (!problems.size) return;
  const lines = Array.from(problems, ([problem, beans]) => `\n  ${problem}\n    Needed by ${[...beans].join(", ")}`);
  const count = problems.size > 1 ? `${problems.size} settings are` : "A setting is";
  throw new ConfigurationError(`${count} wrong or missing:${lines.join("")}`);
}

function problemsOf(reading: Reading, definition: Definition): string[] {
  const { settings } = definition;
  for (const dependency of dependenciesOf(definition)) (dependency as Partial<SettingDependency>).read?.(reading);
  if (settings) readFields(reading, settings);
  for (const key of settings?.known ?? []) reading.find(key);
  return reading.problems.splice(0);
}

/** The key that was probably meant. The slip may be in any of its parts. */
function meant({ source, spelling, path }: Entry, prefix: string, asked: Iterable<string>): string | undefined {
  const spell = (key: string): string => (source.variables ? variableName(key) : key);
  const start = prefix.length + 1;
  const names = [...asked].filter((key) => key.startsWith(`${prefix}.`)).map((key) => key.slice(start));
  const separator = source.variables ? "_" : ".";
  for (let length = path.length; length > 0; length--) {
    const written = source.variables ? path : keyParts(spelling).slice(-path.length);
    const part = written.slice(0, length).join(separator);
    const name = nearest(part, names.map(spell));
    // What is spelled right is not the slip.
    if (name && relaxed(name) === relaxed(part)) break;
    if (name) return spell(prefix) + separator + name;
  }
  return undefined;
}

function checkUnknownKeys(reading: Reading, definition: Definition, problems: Problems): void {
  const { prefix, ignoreUnknownFields } = definition.settings!;
  if (ignoreUnknownFields || !prefix) return;
  for (const entry of branchAt(reading.environment, prefix).entries) {
    if (!entry.path.length || reading.isUsed(entry)) continue;
    reading.use([entry]);
    const misplaced = reading.misplaced.find(
      ([{ source, spelling }]) => source === entry.source && spelling === entry.spelling,
    );
    if (misplaced) {
      note(problems, misplaced[1], definition);
      continue;
    }
    const near = meant(entry, prefix, reading.asked);
    const subject =
      entry.source.variables && !entry.source.lines ? originOf(entry) : `${entry.spelling} (${originOf(entry)})`;
    const problem = `${subject} is not a setting of ${definition.name}.${near ? ` Did you mean ${near}?` : ""}`;
    if (ignoreUnknownFields === false) note(problems, problem, definition);
    else console.warn(`weftly: ${problem}`);
  }
}

function check(container: Container, converters: Converters, problems: Problems = new Map()): void {
  const reading = new Reading(container.environment, converters);
  const definitions = Array.from(container.entries.values(), ({ definition }) => definition).filter(
    (each) => !each.abstract,
  );
  for (const definition of definitions) {
    const found = problemsOf(reading, definition);
    // A test may start only part of the application.
    if (!container.eager(container.entries.get(definition.name)!)) continue;
    for (const problem of found) note(problems, problem, definition);
  }
  const bound = definitions.filter(({ settings }) => settings);
  // A key that an inactive bean would read is not a slip.
  if (bound.length) for (const [definition] of container.inactive) problemsOf(reading, definition);
  for (const definition of bound) checkUnknownKeys(reading, definition, problems);
  throwAll(problems);
}

/** Checks all settings before ordinary beans are made, and fills in `@ConfigurationProperties` beans. */
export const settings: Feature = (container) => {
  container.on("prepare", () =>
    after(convertersOf(container), (converters: Converters) => check(container, converters)),
  );
  container.hooks.push({
    applies: (definition) => definition.settings,
    beforePopulation: ({ entry, raw }) =>
      valueOf(container, (reading) => readFields(reading, entry.definition.settings!), raw),
  });
};

/**
 * `@RequiredProperties`: for each bean, the keys that must be set if it is active.
 * `converted` are the classes that converters make, and `onlyThose` says that they replace no built-in conversion.
 */
export function requiredProperties(
  required: readonly (readonly [bean: string, ...keys: string[]])[],
  converted: readonly ConvertibleClass[] = [],
  onlyThose = false,
): Feature {
  return (container) =>
    container.on("registered", () => {
      const problems: Problems = new Map();
      for (const [bean, ...keys] of required) {
        const definition = container.own(bean)?.definition;
        for (const key of keys.filter((key) => !container.environment.containsProperty(key))) {
          if (definition)
            note(problems, `${key} is required, but is not set (as a variable, ${variableName(key)})`, definition);
        }
      }
      if (!problems.size) return;
      // The other problems belong in the same report, and no bean may be made to find them.
      const undecided = !onlyThose && hasConverters(container);
      check(container, { ...unresolvedConverters(converted), undecided }, problems);
    });
}
