// Each parser returns `undefined` for text that is not clearly a value of its type.
import type { ScalarName } from "./shape.js";

function parseNumber(text: string): number | undefined {
  if (/^[+-]?Infinity$/.test(text)) return Number(text);
  const integer = parseInteger(text);
  // A long id that loses its last digits is worse than an error.
  if (integer !== undefined) return Number.isSafeInteger(Number(integer)) ? Number(integer) : undefined;
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(+text) ? +text : undefined;
}

function parseInteger(text: string): bigint | undefined {
  const [, sign, digits] = /^([+-]?)(\d+(?:_\d+)*|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.exec(text) ?? [];
  return digits === undefined ? undefined : BigInt(digits.replaceAll("_", "")) * (sign === "-" ? -1n : 1n);
}

function parseBoolean(text: string): boolean | undefined {
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  return /^(false|no|off|0)$/i.test(text) ? false : undefined;
}

// A time without a zone would mean something else on each machine, and 01/02/2030 in each country.
function parseDate(text: string): Date | undefined {
  const [, day, time = "00:00", zone = "Z"] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d(?::?\d\d)?))?$/i.exec(text) ?? [];
  // `Date` turns 30 February into a day in March.
  if (!day || !new Date(day).toJSON()?.startsWith(day)) return undefined;
  const offset = zone.toUpperCase().replace(/(\d\d):?(\d\d)?/, (_, hours, minutes = "00") => `${hours}:${minutes}`);
  const date = new Date(`${day}T${time}${offset}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^ns$/, 1e-6],
  [/^[uµ]s$/, 1e-3],
  [/^(ms|millis|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1e3],
  [/^(m|mins?|minutes?)$/, 6e4],
  [/^(h|hrs?|hours?)$/, 36e5],
  [/^(d|days?)$/, 864e5],
  [/^(w|weeks?)$/, 6048e5],
];

function parseDuration(text: string): number | undefined {
  const [, sign, unsigned = ""] = /^([+-]?)(.*)$/.exec(text.toLowerCase()) ?? [];
  // In ISO 8601, an M before the T is months, which have no fixed length.
  const iso = /^p((?:[\d.]+[wd])*)(?:t((?:[\d.]+[hms])+))?$/.exec(unsigned);
  const parts = iso ? `${iso[1]}${iso[2] ?? ""}` : /^[\d.]+$/.test(unsigned) ? `${unsigned}ms` : unsigned;
  let total = parts ? 0 : NaN;
  const rest = parts.replace(/(\d+(?:\.\d+)?) ?([a-zµ]+) ?/gy, (_, amount: string, unit: string) => {
    total += Number(amount) * (UNITS.find(([name]) => name.test(unit))?.[1] ?? NaN);
    return "";
  });
  // Rounded to nanoseconds, as 1.1 * 1000 is not 1100.
  return rest || !Number.isFinite(total) ? undefined : Number(total.toFixed(6)) * (sign === "-" ? -1 : 1);
}

function attempt<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch {
    return undefined;
  }
}

// To `URL`, "localhost:5432" has the scheme "localhost", and "C:\data" the scheme "c".
function parseUrl(text: string): URL | undefined {
  return /^([\w.-]+:\d{1,5}(\/|$)|\w:)/.test(text) ? undefined : attempt(() => new URL(text));
}

const parsers: Record<Exclude<ScalarName, "string">, (text: string) => unknown> = {
  number: parseNumber,
  boolean: parseBoolean,
  bigint: parseInteger,
  date: parseDate,
  duration: parseDuration,
  url: parseUrl,
  regexp: (text) => (text ? attempt(() => new RegExp(text)) : undefined),
};

/** The value that a text stands for, or `undefined`. Only strings keep the spaces around them. */
export function parseScalar(text: string, type: ScalarName): unknown {
  return type === "string" ? text : parsers[type](text.trim());
}

/** The items of `a, b`, in which `\,` is a comma, or of JSON's `["a", "b"]`, whose brackets may be left out. */
export function splitList(text: string): string[] {
  const list = text.trim();
  const json: unknown = /^["[]/.test(list) && attempt(() => JSON.parse(list[0] === "[" ? list : `[${list}]`));
  if (Array.isArray(json) && json.every((item) => typeof item !== "object")) {
    // Numbers are taken from the text, to keep every digit.
    const written = list.match(/"(?:[^"\\]|\\.)*"|[^\s,[\]]+/g)!;
    return json.map((item, index) => (typeof item === "string" ? item : written[index]!));
  }
  const items = list.split(/(?<!\\),/).map((item) => item.trim().replaceAll("\\,", ","));
  return items.at(-1) ? items : items.slice(0, -1);
}
