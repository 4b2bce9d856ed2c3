// The bean that an annotation works with, such as a transaction manager, a cache manager or a queue.
import type { Bean, Injection } from "../../graph/graph.js";
import { beansFitting, candidatesFor } from "../../link/injection/candidates.js";
import type { ApplicationLinker } from "../../link/linker.js";
import { oneOf } from "../../link/resolution/resolve.js";
import type { Place } from "../../model/place.js";
import type { NamedType } from "../../model/types.js";

/** A look-up of that bean, which the runtime makes when it needs it. `name` is what messages and the tools call it. */
export function collaborator(
  linker: ApplicationLinker,
  wanted: NamedType,
  name: string,
  at: Place,
  qualifier?: string,
): Injection {
  return {
    ...oneOf(linker, candidatesFor(linker, wanted, qualifier), name),
    name,
    at,
    deferred: true,
    wanted,
    qualifier,
    optional: false,
    fitting: beansFitting(linker, wanted),
    supply: { kind: "by-type", type: wanted.key, name, qualifier },
  };
}

/** Has those of `others` that belong to a bean's own context made before it, and closed after it. */
export function noteUses(bean: Bean, others: readonly Bean[]): void {
  for (const each of others) {
    if (each !== bean && each.root === bean.root && !bean.uses.includes(each.name)) bean.uses.push(each.name);
  }
}
