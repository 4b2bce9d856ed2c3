import type { Container } from "../core/container.js";
import { invoke } from "../core/user-code.js";
import { declares } from "../core/entry.js";
import { beanNameOf } from "./factory-beans.js";

/** `BeanNameAware` has `setBeanName`, and so on. They are called in this order. */
export const AWARE_OF = ["BeanName", "BeanFactory", "Environment", "ApplicationEventPublisher", "ApplicationContext"];

/** The `Aware` interfaces. */
export function aware(container: Container): void {
  container.hooks.push({
    applies: (definition) => !definition.bare && definition.types?.some((key) => key.endsWith("Aware")),
    afterPopulation({ entry: { definition }, raw }) {
      for (const what of AWARE_OF) {
        if (!declares(definition, `${what}Aware`)) continue;
        invoke(raw, `set${what}`, [
          container.resolvableDependencies.get(`weftly#${what}`)?.() ?? beanNameOf(definition),
        ]);
      }
    },
  });
}
