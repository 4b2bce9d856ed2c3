import type { Entry } from "../../core/entry.js";
import { beanNameOf } from "../../features/factory-beans.js";
import type { TargetFacts } from "../class-description.js";

/** What is known of a bean as a target. For a `FactoryBean` and its product alike, it describes the product. */
export function beanFacts({ container, definition }: Entry): TargetFacts {
  const beanName = beanNameOf(definition);
  const row = container.entries.get(`&${beanName}`)?.definition ?? definition;
  return { beanName, declared: row.declared };
}
