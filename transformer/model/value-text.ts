// Decorators' arguments as the tools show them.
import type { Value } from "./declarations.js";
import type { TypeIndex } from "./type-index.js";
import { typeNamed } from "./types.js";
import { entriesOf, stringOf } from "./values.js";

export function valueText(types: TypeIndex, value: Value): string {
  switch (value.kind) {
    case "constant":
      return JSON.stringify(value.value) ?? "undefined";
    case "array":
      return `[${value.items.map((item) => valueText(types, item)).join(", ")}]`;
    case "object":
      return `{ ${value.entries.map(([key, inner]) => `${key}: ${valueText(types, inner)}`).join(", ")} }`;
    case "regex":
      return `/${value.source}/${value.flags}`;
    case "reference":
      return types.text(typeNamed(value.key));
    case "dynamic":
      return value.text.replace(/\s+/g, " ");
  }
}

/** An options object as `name value, ...`. Sorted, so that a report does not depend on the order of writing. */
export function optionsText(types: TypeIndex, options: Value | undefined): string {
  if (options?.kind === "dynamic") return `options from ${valueText(types, options)}`;
  const texts = entriesOf(options).map(([name, value]) => `${name} ${stringOf(value) ?? valueText(types, value)}`);
  return texts.sort().join(", ");
}
