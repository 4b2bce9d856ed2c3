import { alternativesOf, resolved, type DataType, type Described } from "../../../../runtime/data/data-type.js";
import type { Rule } from "../../../check/rule.js";
import type { Application } from "../../../graph/graph.js";
import type { Finding } from "../../../messages/finding.js";
import { memberKeysOf } from "../../../model/object-types.js";
import type { TypeIndex } from "../../../model/type-index.js";
import type { TypeKey, TypeRef } from "../../../model/types.js";
import { stringOf } from "../../../model/values.js";
import * as messages from "../messages.js";
import { classOf, unstorablePartOf, unstorableSubclassPartOf, type UnstorablePart } from "../storable.js";
import { methodsWith } from "./methods.js";

const VAGUE: readonly DataType<TypeKey>[] = ["unknown", "object", "defined"];

/** A class is stored by its name, so two of one name could not be told apart. */
function namesakes({ shared }: Described<TypeKey>): UnstorablePart | undefined {
  const keysByName = new Map<string, TypeKey>();
  for (const type of shared) {
    if (typeof type !== "object" || !("fields" in type) || !type.class) continue;
    const other = keysByName.get(type.name!) ?? type.class;
    if (other !== type.class) return { path: "event", why: `can hold two classes that are both named ${type.name}` };
    keysByName.set(type.name!, type.class);
  }
  return undefined;
}

/** `declared` is the parameter's type. Its subclasses reach the listener too, so they must be storable as well. */
function problemIn(types: TypeIndex, event: Described<TypeKey>, declared: TypeRef): UnstorablePart | undefined {
  const { shared } = event;
  const [own, ...subclasses] = event.types;
  const alternatives = alternativesOf(own!, shared);
  if (alternatives.some((type) => VAGUE.includes(type))) return { path: "event", why: "has no particular type" };
  const part = unstorablePartOf(types, own!, shared);
  if (part) return { ...part, path: `event${part.path}` };
  const bases = [...memberKeysOf(declared), ...alternatives.flatMap((type) => classOf(type) ?? [])];
  for (const subclass of subclasses) {
    const key = classOf(resolved(subclass, shared));
    const found =
      key && bases.some((base) => types.isSubtype(key, base)) && unstorableSubclassPartOf(types, subclass, shared);
    if (found) return { ...found, path: `(event as ${types.get(key)!.name})${found.path}` };
  }
  return namesakes(event);
}

function duplicateNames({ beans }: Application): Finding[] {
  const all = beans.flatMap((bean) =>
    bean.listeners
      .flatMap(({ durable }) => durable ?? [])
      .map(({ use }) => ({ bean, at: use.at, name: stringOf(use.args[0]) })),
  );
  return all.flatMap(({ bean, at, name }, index) => {
    // Two beans that both have conditions may never meet. If they do, start-up says so.
    const first = all
      .slice(0, index)
      .find(
        (other) =>
          other.name === name &&
          (other.bean === bean ||
            [bean, other.bean].every(({ presence }) => presence.kind === "value" && presence.value)),
      );
    return first && name
      ? messages.duplicateDurableListener({ at, name, bean: bean.name, other: first.bean.name, first: first.at })
      : [];
  });
}

/** A durable listener's event must arrive as it was sent, and its name must be its own. */
export const durableListeners: Rule = (model, { applications }) => {
  const unstorable = methodsWith(model, "DurableEventListener").flatMap(({ method, label }) => {
    const [parameter] = method.parameters;
    const event = method.described?.event;
    const problem = event && parameter && problemIn(model.types, event, parameter.type);
    return problem ? messages.unstorableEvent({ at: parameter.at, method: label, ...problem }) : [];
  });
  return [...unstorable, ...applications.flatMap(duplicateNames)];
};
