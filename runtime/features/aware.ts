import type { StringValueResolver } from "../context/interfaces.js";
import type { Container } from "../core/container.js";
import { declares, type Entry } from "../core/entry.js";
import { after, each } from "../core/step.js";
import { beanNameOf } from "./factory-beans.js";

/** `BeanNameAware` has `setBeanName`, and so on. They are called in this order, which is Spring's. */
export const AWARE_OF = [
  "BeanName",
  "BeanFactory",
  "Environment",
  "EmbeddedValueResolver",
  "ResourceLoader",
  "ApplicationEventPublisher",
  "MessageSource",
  "ApplicationContext",
];

/** What a bean that is aware of `what` is given, or a step that gives it. */
function valueFor(what: string, entry: Entry): unknown {
  const { container, definition } = entry;
  if (what === "BeanName") return beanNameOf(definition);
  if (what !== "EmbeddedValueResolver") return container.resolve({ type: `weftly#${what}` }, entry);
  return { resolveStringValue: (text) => container.environment.resolvePlaceholders(text) } as StringValueResolver;
}

/** The `Aware` interfaces. */
export function aware(container: Container): void {
  container.hooks.push({
    applies: ({ bare, onlyStep, types }) =>
      !bare && onlyStep !== "populate" && types?.some((key) => key.endsWith("Aware")),
    afterPopulation: ({ entry, raw, invokeSetter }) =>
      each(
        AWARE_OF.filter((what) => declares(entry.definition, `${what}Aware`)),
        (what) => after(valueFor(what, entry), (value) => void invokeSetter(raw, `set${what}`, [value])),
      ),
  });
}
