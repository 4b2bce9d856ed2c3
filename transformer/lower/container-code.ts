// The code for the container's own kinds of condition, dependency, step, feature and argument.
import type { Condition, ImportingClass } from "../graph/graph.js";
import { keyOf } from "../model/type-index.js";
import { argumentCode, call, classCode, CONTAINER, NEXT, runtime, some, type Code } from "./code.js";
import type { Lowerings } from "./lowerings.js";
import { eventCode } from "./table.js";

/** An `AnnotationMetadata`. The arguments of Weftly's own decorators are the build's to read, and are left out. */
function importingClassCode({ key, name, annotations }: ImportingClass): Code {
  const uses = annotations
    .filter(({ origin }) => origin !== "foreign")
    .map((use) => [use.key, ...(use.origin === "user" && use.args.length > 0 ? [argumentCode(use)] : [])]);
  return call("importingClass", key, name, ...uses);
}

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
    case "on-bean":
      return call("onBean", { types: some(condition.types.map(keyOf)), names: some(condition.names) });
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
        ...(condition.importedBy ? [importingClassCode(condition.importedBy)] : []),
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
    collection: ({ form, of, orElse }, lower) =>
      call(form, lower.supply(of), ...(orElse ? [lower.supply(orElse)] : [])),
    provider: ({ of }, lower) => call("provider", lower.supply(of)),
    "stand-in": ({ of, shape }, lower) => call("lazy", lower.supply(of), ...(shape ? [shape] : [])),
    "or-null": ({ of }, lower) => call("orNull", lower.supply(of)),
  },
  features: {
    exported: ({ name, from }) => runtime(name, from),
    "annotated-methods": ({ inEffect, unadvised, fails }) =>
      call("annotatedMethods", { inEffect, unadvised: some(unadvised), fails: fails || undefined }),
    registrar: ({ class: key, conditions, importedBy }) =>
      importedBy
        ? call("registrarFor", importingClassCode(importedBy), classCode(key), ...guardsCode(conditions))
        : call("registrar", classCode(key), ...guardsCode(conditions)),
  },
  arguments: {
    keys: ({ keys }) => keys,
    events: ({ events }, { model }) => events.flatMap((event) => eventCode(model.types, event)),
    "type-token": ({ type }) => ({ type }),
  },
};
