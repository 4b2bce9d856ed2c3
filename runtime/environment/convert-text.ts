import { ConversionService, Mismatch } from "./conversion-service.js";
import { relaxed } from "./property-source.js";
import { parseScalar, splitList } from "./scalars.js";
import { describeShape, itemsOfTuple, type Literal, type Shape } from "./shape.js";

/** What conversion needs from a context. */
export interface Converters {
  readonly conversion: ConversionService;
  /** Converters that have not been made may replace any conversion, so no text can be called wrong. */
  readonly undecided?: boolean;
  readonly resources?: {
    getResource(location: string): unknown;
    getResources(pattern: string): unknown[];
  };
}

function pick(text: string, values: readonly Literal[], names: readonly string[] = []): Literal | undefined {
  const exact = values.find((value) => value === parseScalar(text, typeof value as "string" | "number" | "boolean"));
  if (exact !== undefined) return exact;
  if (names.includes(text)) return values[names.indexOf(text)];
  const wanted = relaxed(text.trim());
  const near = values.filter((value, index) =>
    [value, names[index]].some((name) => typeof name === "string" && relaxed(name) === wanted),
  );
  return new Set(near).size === 1 && wanted ? near[0] : undefined;
}

/** One text as a value of a shape. Lists are comma-separated. It throws a `Mismatch`, or what a converter threw. */
export function convertText(
  text: string,
  shape: Shape,
  converters: Converters = { conversion: new ConversionService() },
): unknown {
  const { conversion } = converters;
  const fail = (): never => {
    throw new Mismatch(`Expected ${describeShape(shape)}.`);
  };
  const split = (): string[] => {
    const parts = splitList(text);
    // In `[a, b]`, the brackets may belong to the items.
    return parts[0]?.[0] === "[" && /^\s*\[[^\]]*,.*]\s*$/s.test(text) ? fail() : parts;
  };
  const items = (item: Shape): unknown[] =>
    split().flatMap((part) =>
      item === "resource" && converters.resources
        ? converters.resources.getResources(part)
        : [convertText(part, item, converters)],
    );

  if (shape === "unknown") return text;
  if (shape === "resource")
    return text.trim() && converters.resources ? converters.resources.getResource(text.trim()) : fail();
  if (typeof shape === "string") return conversion.convert(text, shape);
  if ("oneOf" in shape) return pick(text, shape.oneOf, shape.names) ?? fail();
  if ("template" in shape) return new RegExp(shape.pattern, "s").test(text) ? text : fail();
  if ("list" in shape) return items(shape.list);
  if ("set" in shape) return new Set(items(shape.set));
  if ("tuple" in shape) {
    const parts = split();
    const shapes = itemsOfTuple(shape, parts.length);
    if (parts.length !== shapes.length) fail();
    return shapes.map((item, index) => convertText(parts[index]!, item, converters));
  }
  if ("anyOf" in shape) {
    for (const member of shape.anyOf) {
      try {
        return convertText(text, member, converters);
      } catch {
        // The next member may fit.
      }
    }
  }
  if ("name" in shape && shape.type && (!shape.fields || conversion.canConvert(shape.type))) {
    return conversion.convert(text, shape.type);
  }
  return fail();
}
