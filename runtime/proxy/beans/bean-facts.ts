// What the table says of a bean as the target of a proxy.
import type { Entry } from "../../core/entry.js";
import type { Definition } from "../../core/table.js";
import { beanNameOf } from "../../features/factory-beans.js";
import type { PointcutAdvisor } from "../advisors.js";
import type { ClassDescription, TargetFacts } from "../class-description.js";

/** The row that the build wrote, which for a product is its factory's. */
function rowOf({ container, definition }: Entry): Definition {
  return container.entries.get(`&${definition.name}`)?.definition ?? definition;
}

/** For a `FactoryBean` and its product alike, this describes the product. */
export function beanFacts(entry: Entry): TargetFacts {
  return { beanName: beanNameOf(entry.definition), declared: rowOf(entry).proxying?.declared };
}

/** The interceptor beans that the build wove into a bean, each with the methods that it reaches. */
export function wovenInto(entry: Entry, bean: object | undefined): PointcutAdvisor[] {
  const { product, weave, proxying } = rowOf(entry);
  const applied = (product ? product.weave : weave)?.findIndex(({ when }) => !when || (bean && when in bean)) ?? -1;
  return (proxying?.woven?.[applied] ?? []).flatMap(([name, methods]): PointcutAdvisor[] => {
    const interceptor = entry.container.find(name);
    if (!interceptor?.ready || interceptor.definition.muted) return [];
    return [
      { advice: interceptor.bean as PointcutAdvisor["advice"], pointcut: (method) => methods.includes(method.name) },
    ];
  });
}

declare module "../../core/table.js" {
  interface Definition {
    /** Only in projects that use `weftly/proxy`. For a `FactoryBean`, it is about the product. */
    proxying?: {
      /** The bean's type, unless its class describes itself. */
      readonly declared?: readonly ClassDescription[];
      /** For each of `weave`: the methods that each interceptor bean reaches, so that no proxy repeats it. */
      readonly woven?: readonly (readonly (readonly [bean: string, methods: readonly string[]])[])[];
    };
  }
}
