// The `CacheManager` of an application: the user's, or one that keeps every cache in memory.
import { visibleBeans } from "../../graph/applications.js";
import type { Bean, Injection } from "../../graph/graph.js";
import { possibleTargetsOf } from "../../graph/targets.js";
import { newBean } from "../../link/beans/define.js";
import type { ApplicationDraft } from "../../link/hooks.js";
import { beansFitting, candidatesFor } from "../../link/injection/candidates.js";
import type { ApplicationLinker, Linker } from "../../link/linker.js";
import { oneOf } from "../../link/resolution/resolve.js";
import type { AnnotationUse } from "../../model/declarations.js";
import type { NamedType } from "../../model/types.js";
import { CACHE_DECORATORS } from "./uses.js";

const MANAGER: NamedType = { kind: "named", key: "weftly#CacheManager", args: [] };
const NAME = "cacheManager";

/** It yields to a bean of the user's. A child context shares its parent's, so that its evictions reach the parent's readers. */
export function addDefaultManager({ model, types }: Linker, { root, parent, beans }: ApplicationDraft): void {
  const isCached = model.files.some(({ decorations }) =>
    decorations.some(({ use }) => use.origin === "weftly" && CACHE_DECORATORS.includes(use.name)),
  );
  if (!isCached) return;
  const visible = [...beans, ...(parent ? visibleBeans(parent) : [])];
  const isManager = ({ type, product = type }: Bean): boolean =>
    product.kind === "named" && types.isSubtype(product.key, MANAGER.key);
  const isSure = ({ conditions, origin }: Bean): boolean =>
    conditions.length === 0 && !(origin.kind === "provided" && origin.optional);
  if (visible.some((bean) => isManager(bean) && isSure(bean))) return;
  beans.push(
    newBean(model, {
      name: visible.some(({ name }) => name === NAME) ? `weftly.${NAME}` : NAME,
      origin: { kind: "other", description: "Weftly's default" },
      at: root.at,
      type: MANAGER,
      fallback: true,
      keys: new Set([MANAGER.key]),
      infrastructure: true,
      facts: { isDefaultCacheManager: true },
    }),
  );
}

export function managerOf(linker: ApplicationLinker): Omit<Injection, "at"> {
  return {
    ...oneOf(linker, candidatesFor(linker, MANAGER), NAME),
    name: NAME,
    deferred: true,
    wanted: MANAGER,
    optional: false,
    fitting: beansFitting(linker, MANAGER),
    supply: { kind: "by-type", type: MANAGER.key, name: NAME },
  };
}

/** Has the manager made before the bean and closed after it, and the choice of it proved. */
export function useManager(bean: Bean, manager: Omit<Injection, "at">, { at }: AnnotationUse): void {
  if (bean.lookups.some(({ wanted }) => wanted === MANAGER)) return;
  const lookup = { ...manager, at };
  bean.lookups.push(lookup);
  const own = possibleTargetsOf(lookup).filter((each) => each !== bean && each.root === bean.root);
  bean.uses.push(...own.map(({ name }) => name).filter((name) => !bean.uses.includes(name)));
}
