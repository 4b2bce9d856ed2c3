// Weftly's entry in a tsconfig's `plugins`: the one place from which every host takes its options.
import path from "node:path";
import type TS from "typescript";
import type { WeftlyOptions } from "../compile.js";
import type { Finding } from "../messages/finding.js";
import { hostMessages } from "../messages/hosts.js";
import { didYouMean } from "../messages/phrases.js";
import type { Place } from "../model/place.js";

export type PluginEntry = Readonly<Record<string, unknown>>;

export const transformerName = "weftly/transformer";

const optionTypes: Record<keyof WeftlyOptions, { name: string; accepts(value: unknown): boolean }> = {
  root: { name: "a folder's path", accepts: (value) => typeof value === "string" },
  strict: { name: 'true, false or "all"', accepts: (value) => typeof value === "boolean" || value === "all" },
  unmanaged: { name: '"warn" or "error"', accepts: (value) => value === "warn" || value === "error" },
  testFiles: {
    name: "a list of globs",
    accepts: (value) => Array.isArray(value) && value.every((glob) => typeof glob === "string"),
  },
};

const tsPatchKeys = new Set(
  "name transform transformProgram import isEsm tsConfig resolvePathAliases type after afterDeclarations".split(" "),
);

function entriesOf(options: TS.CompilerOptions): readonly PluginEntry[] {
  return Array.isArray(options.plugins) ? (options.plugins as unknown as PluginEntry[]).filter(Boolean) : [];
}

export function pluginEntryOf(options: TS.CompilerOptions): PluginEntry {
  return entriesOf(options).find((entry) => entry.transform === transformerName) ?? {};
}

/** Where the tsconfig has this string, or its start when the string comes from a file that it extends. */
export function placeInConfig(options: TS.CompilerOptions, word: string): Place {
  const config = options.configFile as TS.TsConfigSourceFile | undefined;
  const file = path.basename(String(options.configFilePath ?? "tsconfig.json"));
  const quoted = JSON.stringify(word);
  // `strict` is a compiler option too, so look near our entry first.
  const entryStart = config?.text.lastIndexOf("{", config.text.indexOf(transformerName)) ?? 0;
  const start = Math.max(config?.text.indexOf(quoted, entryStart) ?? -1, config?.text.indexOf(quoted) ?? -1);
  if (!config || start < 0) return { file, start: 0, length: 0, line: 1, column: 1 };
  const { line, character } = config.getLineAndCharacterOfPosition(start);
  return { file, start, length: quoted.length, line: line + 1, column: character + 1 };
}

/** The entry's valid options, and a finding for each of the others. */
export function readOptions(
  entry: PluginEntry,
  compilerOptions: TS.CompilerOptions,
): { options: WeftlyOptions; findings: Finding[] } {
  const names = Object.keys(optionTypes);
  const options: Record<string, unknown> = {};
  const findings: Finding[] = [];
  for (const [key, value] of Object.entries(entry)) {
    if (tsPatchKeys.has(key) || value === undefined) continue;
    const type = names.includes(key) ? optionTypes[key as keyof WeftlyOptions] : undefined;
    const at = placeInConfig(compilerOptions, key);
    if (!type) {
      const hint = didYouMean(key, names) ?? `Its options are ${names.join(", ")}.`;
      findings.push(hostMessages.badOption({ at, problem: `Weftly has no option '${key}'.`, hint }));
    } else if (!type.accepts(value)) {
      const problem = `Weftly's option '${key}' cannot be ${JSON.stringify(value)}.`;
      findings.push(hostMessages.badOption({ at, problem, hint: `Give it ${type.name}.` }));
    } else options[key] = value;
  }
  return { options, findings };
}

/** A finding for each other transformer in the tsconfig, when the compiler is not one that runs them. */
export function idleTransformers(ts: typeof TS, options: TS.CompilerOptions): Finding[] {
  if ("originalCreateProgram" in ts) return [];
  return entriesOf(options)
    .map(({ transform }) => transform)
    .filter((name): name is string => typeof name === "string" && name !== transformerName)
    .map((name) => hostMessages.transformerNotRun({ at: placeInConfig(options, name), name }));
}
