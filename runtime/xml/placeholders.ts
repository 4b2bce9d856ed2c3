// Replacing the placeholders in bean files, when a context starts.
import type { Container } from "../core/container.js";
import { oncePer } from "../core/maps.js";
import type { Dependency } from "../core/table.js";
import type { Converters } from "../environment/convert-text.js";
import { rawProperty } from "../environment/environment.js";
import { expandPlaceholders } from "../environment/placeholders.js";
import type { Reading } from "../environment/reading.js";
import { dependenciesOf } from "../features/definition-parts.js";
import { BeanDefinitionStoreError } from "./problem.js";

/** A dependency that can tell, before any bean is made, that it will fail. */
export interface Checked extends Dependency {
  readonly check?: (container: Container) => unknown;
  /** Tells the check of settings which keys it reads, so that none of them is called unknown. */
  readonly read?: (reading: Reading) => void;
}

export function noteKeys(reading: Reading, text: string): void {
  try {
    // Going on past a key that is not set, which `check` reports.
    expandPlaceholders(text, (key, site) => reading.lookUp(key, site), { lenient: true });
  } catch {
    // The check of placeholders reports a cycle too.
  }
}

/** How one context treats text in its bean files. */
export interface TextSettings {
  /** A placeholder that is not set stays as it is. */
  lenient?: boolean;
  trim?: boolean;
  nullValue?: string;
  resources?: Converters["resources"];
}

export const settingsOf = /* @__PURE__ */ oncePer((_container: Container): TextSettings => ({}));

export function expandIn(
  container: Container,
  text: string,
  at: string,
  lenient = settingsOf(container).lenient,
): string {
  try {
    const result = expandPlaceholders(text, (key, site) => rawProperty(container.environment, key, site), {
      lenient,
      isValue: true,
    });
    return settingsOf(container).trim ? result.trim() : result;
  } catch (cause) {
    throw new BeanDefinitionStoreError("placeholder", `${at}: ${(cause as Error).message}`, undefined, { cause });
  }
}

/** As in Spring, a placeholder that cannot be replaced fails the start, even in a lazy bean. */
export function checkPlaceholders(container: Container): void {
  container.on("prepare", () => {
    const problems: Error[] = [];
    for (const { definition } of container.entries.values()) {
      for (const dependency of dependenciesOf(definition)) {
        try {
          (dependency as Checked).check?.(container);
        } catch (error) {
          problems.push(error as Error);
        }
      }
    }
    const [first] = problems;
    if (!first) return;
    first.message = [...new Set(problems.map(({ message }) => message))].join("\n");
    throw first;
  });
}
