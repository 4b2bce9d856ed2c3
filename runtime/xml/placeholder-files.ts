// What <context:property-placeholder> does: its files become sources of the environment.
import { ResourceLoader } from "../config/resources/resource-loader.js";
import type { Container } from "../core/container.js";
import type { PlaceholderEntry } from "./entries.js";
import { checkPlaceholders, expandIn, settingsOf } from "./placeholders.js";
import { BeanDefinitionStoreError, placeText } from "./problem.js";
import { readProperties, requireFiles, shownPath, type FileSpace } from "./read/files.js";

// Below the application's own files or, to override, above everything but settings given in code.
const ORDER = { fallback: 600, override: 150 };

/** A `<context:property-placeholder>` whose inline properties have been worked out. */
export interface PlaceholderFiles extends Omit<PlaceholderEntry, "properties" | "order"> {
  readonly properties?: readonly (readonly [key: string, value: string])[];
}

/** The first of `all` that has a key gives its value. Within one, the last location does. */
export function addPlaceholderFiles(container: Container, space: FileSpace, all: readonly PlaceholderFiles[]): void {
  settingsOf(container).resources = new ResourceLoader(space);
  const [first] = all;
  if (!first) return;
  const lenient = all.every(({ ignoreUnresolvable }) => ignoreUnresolvable);
  Object.assign(settingsOf(container), { lenient, trim: first.trim, nullValue: first.nullValue });
  container.use(checkPlaceholders);
  all.forEach((entry, index) => {
    const order = (entry.override ? ORDER.override : ORDER.fallback) + index / all.length;
    const add = (name: string, pairs: Iterable<readonly [string, string]>, lines?: Map<string, number>): void =>
      container.environment.addPropertySource({ name, order, lines, properties: Object.fromEntries(pairs) });
    if (entry.properties) add(placeText(entry.at), entry.properties);
    for (const file of filesOf(container, space, entry)) {
      const read = readProperties(space, file, entry.at, entry.encoding);
      const lines = new Map(read.map(([key, { at }]) => [key, at.line]));
      const name = `${shownPath(space, file)}, read for ${placeText(entry.at)}`;
      add(
        name,
        read.map(([key, { text }]) => [key, text]),
        lines,
      );
    }
  });
}

function filesOf(
  container: Container,
  space: FileSpace,
  { locations, ignoreMissing, from }: PlaceholderFiles,
): string[] {
  return locations.flatMap(({ text, at }) => {
    try {
      const location = { text: expandIn(container, text, placeText(at), false), at };
      return requireFiles(space, location, from, ignoreMissing);
    } catch (error) {
      if (ignoreMissing && error instanceof BeanDefinitionStoreError && error.kind === "placeholder") return [];
      throw error;
    }
  });
}
