// The beans that a file can use without defining them.
import type { TypeKey } from "../../core/table.js";
import type { TypeDescription } from "../descriptions.js";
import { isAutowired, valuesOf, type WiredBean } from "./wired.js";

const TYPES = new Map([
  ["conversionService", "ConversionService"],
  ["environment", "Environment"],
  ["messageSource", "MessageSource"],
  ["resourceLoader", "ResourceLoader"],
]);

export function defaultBeanType(name: string): TypeDescription | undefined {
  const text = TYPES.get(name);
  return text === undefined ? undefined : { kind: "object", key: `weftly#${text}`, text };
}

/** The types that a bean's file has it ask for: by autowiring, or by the name of a default bean. */
export function typesWantedBy(bean: WiredBean): TypeKey[] {
  return valuesOf(bean).flatMap((value) => {
    if (isAutowired(value)) return value.type.key;
    return (value.kind === "bean" && defaultBeanType(value.name)?.key) || [];
  });
}
