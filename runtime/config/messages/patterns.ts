// The pattern of one message.
import { IntlMessageFormat } from "intl-messageformat";
import type { MessageArguments } from "./message-source.js";

type Elements = ReturnType<IntlMessageFormat["getAst"]>;

/** The number that the parser gives an argument with no type: `{0}`. */
const PLAIN_ARGUMENT = 1;

/** By the number that the parser gives each kind of argument. */
const STYLED = new Map([
  [2, { styles: ["integer", "percent"], skeletons: "{0, number, ::.00} or {0, number, ::currency/EUR}" }],
  [3, { styles: ["short", "medium", "long", "full"], skeletons: "{0, date, ::yyyyMMdd}" }],
  [4, { styles: ["short", "medium", "long", "full"], skeletons: "{0, time, ::HHmm}" }],
]);

/** The stems of number skeletons that the formatter reads, or that name what it does anyway. It skips any other. */
const STEM =
  /^(percent|%(x100)?|currency|(measure-)?unit|base-unit|group-(off|auto)|,_|precision-(integer|currency-standard)|\.(0+\*?|0*#*)|@+(\+|#*)[rs]?|0+|compact-(short|long)|KK?|scientific|engineering|EE?(\+[!?])?0+|notation-simple|unit-width-(narrow|short|full-name|iso-code)|scale|rounding-mode-(floor|ceiling|down|up|half-(even|down|up))|integer-width|decimal-auto|sign-(auto|never|(accounting-)?(always|except-zero)|accounting)|\(\)[!?]?|\+[!?_])$/;

interface NumberSkeleton {
  readonly tokens: readonly { readonly stem: string }[];
  readonly parsedOptions: Intl.NumberFormatOptions & { scale?: number };
}

/** The prefix of the name under which a plain `{0}` finds its argument as text. No real name has a space. */
const AS_TEXT = "text of ";

function* elementsOf(elements: Elements): Generator<Elements[number]> {
  for (const element of elements) {
    yield element;
    for (const { value } of "options" in element ? Object.values(element.options) : []) yield* elementsOf(value);
  }
}

function skeletonOf(element: Elements[number]): NumberSkeleton | undefined {
  const style = "style" in element ? element.style : undefined;
  return style && typeof style === "object" && "tokens" in style ? (style as NumberSkeleton) : undefined;
}

/** Messages often hold HTML, which is not to be read as rich-text tags. */
function parse(pattern: string, locale: string): IntlMessageFormat {
  return new IntlMessageFormat(pattern, locale, undefined, { ignoreTag: true });
}

/** Corrects what the formatter makes of a skeleton, where that differs from ICU. */
function followIcu({ tokens, parsedOptions: options }: NumberSkeleton): void {
  const has = (stem: string): boolean => tokens.some((token) => token.stem === stem);
  // In a skeleton, percent is only a unit: 25 is 25%. Multiplying takes `%x100` or `scale/100`.
  if (options.style === "percent") Object.assign(options, { style: "unit", unit: "percent" });
  if (has("unit-width-short")) options.currencyDisplay = "symbol";
  if (has("unit-width-iso-code")) options.currencyDisplay = "code";
  const hasPrecision = tokens.some(({ stem }) => /^([.@]|precision-)/.test(stem));
  if (!hasPrecision && options.style !== "currency" && options.notation !== "compact")
    options.maximumFractionDigits = 6;
  else if (hasPrecision && options.minimumFractionDigits !== undefined) options.maximumFractionDigits ??= 20;
}

function unknownStemIn(elements: Elements): string | undefined {
  const tokens = [...elementsOf(elements)].flatMap((element) => skeletonOf(element)?.tokens ?? []);
  const unknown = tokens.find(({ stem }) => !STEM.test(stem));
  return unknown && `"${unknown.stem}" is not supported in a number skeleton. Write one like ::.00 or ::currency/EUR.`;
}

/** Makes a pattern into a function from arguments to text. It throws if the pattern would be misread. */
export function compilePattern(pattern: string, locale: string): (args: MessageArguments) => string {
  const format = parse(pattern, locale);
  const problem = unknownStemIn(format.getAst());
  if (problem) throw new Error(problem);
  const plain: string[] = [];
  for (const element of elementsOf(format.getAst())) {
    const skeleton = skeletonOf(element);
    if (skeleton) followIcu(skeleton);
    if (element.type === PLAIN_ARGUMENT) {
      plain.push(element.value);
      element.value = AS_TEXT + element.value;
    }
  }
  const numbers = new Intl.NumberFormat(locale);
  const textOf = (value: unknown): string => {
    if (typeof value === "number" || typeof value === "bigint") return numbers.format(value);
    return value instanceof Date ? value.toLocaleString(locale) : String(value);
  };
  return (args) => {
    const values = new Map(Object.entries(args).map(([name, value]) => [name, formattable(value)]));
    for (const name of plain) {
      if (!values.has(name)) throw new Error(`The argument {${name}} was not given.`);
      values.set(AS_TEXT + name, textOf(values.get(name)));
    }
    return format.format(Object.fromEntries(values)) as string;
  };
}

function formattable(value: unknown): string | number | bigint | Date {
  return typeof value === "number" || typeof value === "bigint" || value instanceof Date ? value : String(value);
}

// The formatter ignores a style that it does not know, such as Java's `#.##` or `dd.MM.yyyy`.
function styleProblem(elements: Elements): string | undefined {
  for (const element of elementsOf(elements)) {
    const known = STYLED.get(element.type);
    const style = "style" in element ? element.style : undefined;
    if (known && typeof style === "string" && !known.styles.includes(style)) {
      return `the style "${style}" is not supported. Write ${known.styles.join(", ")}, or a skeleton: ${known.skeletons}.`;
    }
  }
  return undefined;
}

/** What is wrong with a pattern, and the fix. One that is not `fatal` fails only the uses of that message. */
export function patternProblem(pattern: string): { readonly cause: string; readonly fatal: boolean } | undefined {
  try {
    const elements = pattern.includes("{") ? parse(pattern, "en").getAst() : [];
    const style = styleProblem(elements);
    const cause = style ?? unknownStemIn(elements);
    return cause === undefined ? undefined : { cause, fatal: !!style };
  } catch (error) {
    const hint = /,\s*choice\s*,/.test(pattern)
      ? "In place of choice, write {0, plural, one {# item} other {# items}}."
      : "For a plain brace, write '{'.";
    return { cause: `${(error as Error).message.toLowerCase().replaceAll("_", " ")}. ${hint}`, fatal: true };
  }
}
