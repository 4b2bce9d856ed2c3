import { ConfigurationError } from "./configuration-error.js";
import { parseScalar, splitList } from "./scalars.js";
import { describeShape, type ScalarName } from "./shape.js";

declare const unit: unique symbol;

/** A number of milliseconds. As a setting, it is written like `500ms`, `30s`, `1h30m` or `PT30S`. */
export type Duration = number & { readonly [unit]?: "milliseconds" };

/** A class, even one whose constructor is private. */
export interface ConvertibleClass<T = unknown> {
  readonly prototype: T;
  readonly name: string;
}

/** A bean that implements this lets settings be declared with the class `type`. */
export interface Converter<T> {
  readonly type: ConvertibleClass<T>;
  /** Throws if the text is not a `T`. */
  convert(text: string): T;
}

/** What text can become: `Number`, `Boolean`, `BigInt`, `Date`, `URL`, a class, `"duration"`, or `[Number]` for a list. */
export type ConversionTarget = ScalarName | ConvertibleClass | readonly [ConversionTarget];

interface Scalars {
  string: string;
  number: number;
  boolean: boolean;
  bigint: bigint;
  date: Date;
  duration: Duration;
  url: URL;
  regexp: RegExp;
}

/** The type that converting to `Target` gives. */
export type Converted<Target> = Target extends ScalarName
  ? Scalars[Target]
  : Target extends readonly [infer Item]
    ? Converted<Item>[]
    : Target extends StringConstructor | NumberConstructor | BooleanConstructor | BigIntConstructor
      ? ReturnType<Target>
      : Target extends ConvertibleClass<infer Instance>
        ? Instance
        : never;

function nameOf(target: unknown): ScalarName | undefined {
  const builtIn = {
    string: String,
    number: Number,
    boolean: Boolean,
    bigint: BigInt,
    date: Date,
    url: URL,
    regexp: RegExp,
  };
  if (target === "duration") return target;
  return Object.entries(builtIn).find((entry) => entry.includes(target as never))?.[0] as ScalarName | undefined;
}

/** Turns the text of settings into values. Any bean can inject it, and a bean of this type replaces the default one. */
export class ConversionService {
  readonly #converters = new Map<unknown, (text: string) => unknown>();

  /** Adds a conversion, or replaces a built-in one. The function throws if the text does not fit. */
  addConverter<T>(converter: Converter<T>): this;
  addConverter<Target extends Exclude<ConversionTarget, readonly unknown[]>>(
    target: Target,
    convert: (text: string) => Converted<Target>,
  ): this;
  addConverter(target: unknown, convert?: (text: string) => unknown): this {
    const converter = target as Converter<unknown>;
    const type = convert ? target : converter.type;
    this.#converters.set(nameOf(type) ?? type, convert ?? ((text) => converter.convert(text)));
    return this;
  }

  canConvert(target: ConversionTarget): boolean {
    return Array.isArray(target) ? this.canConvert(target[0]) : !!nameOf(target) || this.#converters.has(target);
  }

  /** Throws a `ConfigurationError` unless the whole text is a value of that type. */
  convert<const Target extends ConversionTarget>(text: string, target: Target): Converted<Target>;
  convert(text: string, target: ConversionTarget): unknown {
    if (Array.isArray(target)) return splitList(text).map((item) => this.convert(item, target[0] as ScalarName));
    const name = nameOf(target);
    const converter = this.#converters.get(name ?? target);
    if (converter) return converter(text);
    if (!name) {
      const type = (target as ConvertibleClass | undefined)?.name ?? String(target);
      throw new ConfigurationError(`No converter for ${type}. Add a bean that implements Converter<${type}>.`);
    }
    const value = parseScalar(text, name);
    if (value === undefined) throw new Mismatch(`Expected ${describeShape(name)}.`);
    return value;
  }
}

/** Text is not what a built-in conversion takes. The message never holds the text, which may be secret. */
export class Mismatch extends ConfigurationError {}
