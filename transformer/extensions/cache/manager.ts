// The `CacheManager` of an application: the user's, or one that keeps every cache in memory.
import { visibleBeans } from "../../graph/applications.js";
import type { Bean } from "../../graph/graph.js";
import { possibleTargetsOf } from "../../graph/targets.js";
import { defaultBean } from "../../link/beans/define.js";
import type { ApplicationDraft } from "../../link/hooks.js";
import type { ApplicationLinker, Linker } from "../../link/linker.js";
import type { AnnotationUse } from "../../model/declarations.js";
import { isInUse } from "../../model/decorators.js";
import { typeNamed } from "../../model/types.js";
import { collaborator, noteUses } from "../wrappers/collaborators.js";
import { CACHE_DECORATORS } from "./uses.js";

const MANAGER = typeNamed("weftly#CacheManager");

/** It yields to a bean of the user's. A child context shares its parent's, so that its evictions reach the parent's readers. */
export function addDefaultManager({ model, types }: Linker, draft: ApplicationDraft): void {
  if (!isInUse(types, ...CACHE_DECORATORS)) return;
  const visible = visibleBeans(draft);
  const isManager = ({ type, product = type }: Bean): boolean =>
    product.kind === "named" && types.isSubtype(product.key, MANAGER.key);
  if (visible.some((bean) => isManager(bean) && bean.conditions.length === 0)) return;
  draft.beans.push(defaultBean(model, draft.root, MANAGER.key, visible, { isDefaultCacheManager: true }));
}

/** Has the manager made before the bean and closed after it, and the choice of it proved. */
export function useManager(linker: ApplicationLinker, bean: Bean, { at }: AnnotationUse): void {
  if (bean.lookups.some(({ wanted }) => wanted === MANAGER)) return;
  const lookup = collaborator(linker, MANAGER, "cacheManager", at);
  bean.lookups.push(lookup);
  noteUses(bean, possibleTargetsOf(lookup));
}
