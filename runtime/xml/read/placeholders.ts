// <context:property-placeholder>, and the bean that older files declare for the same purpose.
import type { BeanEntry, PlaceholderEntry, Text, ValueEntry } from "../entries.js";
import { fail } from "../problem.js";
import type { XmlElement } from "./elements.js";
import { attribute, flag, integer, word } from "./schema.js";
import { locationsIn, refValue } from "./values.js";

export function readPlaceholders(element: XmlElement, from: string): PlaceholderEntry {
  const ref = word(element, "properties-ref");
  return {
    at: element.at,
    from,
    locations: locationsIn(word(element, "location")),
    properties: ref && refValue(ref),
    encoding: word(element, "file-encoding")?.text,
    order: integer(element, "order"),
    ignoreMissing: flag(element, "ignore-resource-not-found") ?? false,
    ignoreUnresolvable: flag(element, "ignore-unresolvable") ?? false,
    override: flag(element, "local-override") || word(element, "system-properties-mode")?.text === "FALLBACK",
    nullValue: attribute(element, "null-value")?.text,
    trim: flag(element, "trim-values") ?? false,
  };
}

const CONFIGURER = /^org\.springframework\.[a-z.]+\.Property(Sources)?PlaceholderConfigurer$/;
const SETTINGS =
  /^(locations?|properties|fileEncoding|order|ignore(ResourceNotFound|UnresolvablePlaceholders)|localOverride|nullValue|trimValues|systemPropertiesModeName)$/;

/** What a `PropertyPlaceholderConfigurer` bean asks for, if the bean is one. */
export function placeholdersOfBean(bean: BeanEntry, from: string): PlaceholderEntry | undefined {
  const [matched, modern] = CONFIGURER.exec(bean.class?.text ?? "") ?? [];
  if (!matched) return undefined;
  const values = new Map<string, ValueEntry>();
  for (const { name, value } of bean.properties ?? []) {
    if (!SETTINGS.test(name.text))
      fail("unknown-property", name.at, `The property '${name.text}' of ${matched} is not supported.`);
    values.set(name.text, value);
  }
  const texts = (value: ValueEntry | undefined): Text[] => {
    if (value?.kind === "list" || value?.kind === "set") return value.items.flatMap(texts);
    if (value && value.kind !== "text") fail("type-mismatch", value.at, "This must be text.");
    return value ? [value] : [];
  };
  const text = (name: string): string | undefined => texts(values.get(name))[0]?.text;
  const on = (name: string): boolean => text(name)?.trim() === "true";
  return {
    at: bean.at,
    from,
    locations: [...texts(values.get("location")), ...texts(values.get("locations"))].flatMap(locationsIn),
    properties: values.get("properties"),
    encoding: text("fileEncoding"),
    order: values.has("order") ? Number(text("order")) : undefined,
    ignoreMissing: on("ignoreResourceNotFound"),
    ignoreUnresolvable: on("ignoreUnresolvablePlaceholders"),
    // The older class asks its files first, unless told otherwise.
    override: modern ? on("localOverride") : text("systemPropertiesModeName") !== "SYSTEM_PROPERTIES_MODE_OVERRIDE",
    nullValue: text("nullValue"),
    trim: on("trimValues"),
  };
}
