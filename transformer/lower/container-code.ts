// The code for the container's own kinds of condition, dependency, step, feature and argument.
import type { Condition } from "../graph/graph.js";
import { keyOf } from "../model/type-index.js";
import { call, classCode, CONTAINER, NEXT, runtime, some, type Code } from "./code.js";
import type { Lowerings } from "./lowerings.js";

function guardCode(condition: Condition): Code {
  switch (condition.kind) {
    case "profile":
      return call("profile", ...condition.expressions);
    case "property": {
      const { name, havingValue, matchIfMissing } = condition;
      return call("onProperty", { name, havingValue, matchIfMissing: matchIfMissing || undefined });
    }
    case "missing-bean": {
      const { type, name, shared } = condition;
      return call("onMissingBean", { type: type && keyOf(type), name, shared });
    }
    case "any":
      return call("anyOf", ...condition.options.map(guardsCode));
    case "custom":
      return call("condition", classCode(condition.class));
    case "selected":
      return call(
        "selectedBy",
        classCode(condition.selector),
        classCode(condition.class),
        condition.offered.map(classCode),
      );
    case "registered":
      return undefined;
  }
}

export function guardsCode(conditions: readonly Condition[]): Code[] {
  return conditions.map(guardCode).filter((guard) => guard !== undefined);
}

export const CONTAINER_LOWERINGS: Lowerings = {
  steps: {
    "bean-method": ({ bean, async }) => call("beanMethod", CONTAINER, bean, NEXT, async),
    lookup: ({ supply, async }, lower) => call("lookup", CONTAINER, lower.supply(supply), async),
  },
  supplies: {
    "by-type": ({ type, name, qualifier, optional }) => ({ type, name, qualifier, optional: optional || undefined }),
    "by-name": ({ bean, name, optional }) => ({ bean, name, optional: optional || undefined }),
    "name-first": ({ of }, lower) => call("resource", lower.supply(of)),
    collection: ({ form, of }, lower) => call(form, lower.supply(of)),
    provider: ({ of }, lower) => call("provider", lower.supply(of)),
    "stand-in": ({ of, shape }, lower) => call("lazy", lower.supply(of), ...(shape ? [shape] : [])),
    "or-null": ({ of }, lower) => call("orNull", lower.supply(of)),
    constant: ({ value }) => call("constant", value),
  },
  features: {
    container: ({ name }) => runtime(name),
    "annotated-methods": ({ inEffect, unadvised, fails }) =>
      call("annotatedMethods", { inEffect, unadvised: some(unadvised), fails: fails || undefined }),
    registrar: (registrar) => call("registrar", classCode(registrar.class), ...guardsCode(registrar.conditions)),
  },
  arguments: {
    keys: ({ keys }) => keys,
    "type-token": ({ type }) => ({ type }),
  },
};
