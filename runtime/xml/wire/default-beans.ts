// The beans that a file can use without defining them.
import type { TypeKey } from "../../core/table.js";
import type { TypeDescription } from "../descriptions.js";
import type { Wired, WiredBean } from "./wired.js";

const TYPES = new Map([
  ["conversionService", "ConversionService"],
  ["messageSource", "MessageSource"],
  ["resourceLoader", "ResourceLoader"],
]);

export function defaultBeanType(name: string): TypeDescription | undefined {
  const text = TYPES.get(name);
  return text === undefined ? undefined : { kind: "object", key: `weftly#${text}`, text };
}

function typesAskedFor(value: Wired): TypeKey[] {
  if ("items" in value) return value.items.flatMap(typesAskedFor);
  if ("entries" in value) return value.entries.flat().flatMap(typesAskedFor);
  if (value.kind === "by-type" || value.kind === "autowired") return [value.type.key];
  const type = value.kind === "bean" ? defaultBeanType(value.name) : undefined;
  return type ? [type.key] : [];
}

/** The types that a bean's file has it ask for: by autowiring, or by the name of a default bean. */
export function typesWantedBy({ args, properties }: WiredBean): TypeKey[] {
  return [...args, ...properties.map(({ value }) => value)].flatMap(typesAskedFor);
}
