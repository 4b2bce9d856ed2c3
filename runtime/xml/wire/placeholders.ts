import type { PlaceholderEntry, Statement, ValueEntry } from "../entries.js";
import type { PlaceholderFiles } from "../placeholder-files.js";
import { fail } from "../problem.js";
import type { Registry } from "./registry.js";

/** The `<context:property-placeholder>` elements of some statements, in the order in which they are asked. */
export function placeholderStatements(statements: readonly Statement[]): (Statement & { kind: "placeholders" })[] {
  const rank = ({ order }: PlaceholderEntry): number => order ?? Number.MAX_SAFE_INTEGER;
  return statements
    .filter((statement) => statement.kind === "placeholders")
    .sort((a, b) => rank(a.placeholders) - rank(b.placeholders));
}

/** Works out an element's inline properties. No bean exists yet when they are needed, so they must be text. */
export function placeholderFilesOf(
  registry: Registry,
  { properties, order, ...entry }: PlaceholderEntry,
): PlaceholderFiles {
  if (!properties) return entry;
  const refuse = ({ at }: ValueEntry): never =>
    fail("type-mismatch", at, "The properties for placeholders must be <props> or a <util:properties> of plain text.");
  const value = properties.kind === "ref" ? registry.find(properties.text).registration?.bean.value : properties;
  if (!value || !("entries" in value)) return refuse(properties);
  const text = (item: ValueEntry): string => (item.kind === "text" ? item.text : refuse(item));
  return { ...entry, properties: value.entries.map(([key, item]) => [text(key), text(item)]) };
}
