import type { Advice, Miss, Shadow } from "../../model/advice.js";
import type { Model } from "../../model/model.js";
import type { Place } from "../../model/place.js";
import type { Application } from "../../model/plan.js";
import { methodsOf } from "../../model/inherited.js";
import { fullName, selfType } from "../../model/type-index.js";
import type { TypeKey } from "../../model/types.js";
import { knownTypeOf } from "../../link/beans/callbacks.js";
import { isAdvisable } from "../../link/weaving/advice-steps.js";
import { distanceOf } from "../../pointcut/designators/logic.js";

/** A method that advice might have been meant for. */
export interface Candidate {
  readonly shadow: Shadow;
  /** Why no pointcut could advise it in this application. */
  readonly obstacle?: Miss;
}

export interface NearMiss {
  readonly method: string;
  readonly reasons: readonly string[];
  readonly at: Place;
}

const SHOWN = 3;
const FARTHEST = 2.5;
const UNADVISABLE: Miss = { reason: "aspects and post-processors are never advised", distance: 0.25 };

/** The methods of an application's beans, and of the project's other classes. */
export function candidatesIn({ types, files }: Model, application: Application): Candidate[] {
  const held = new Set<TypeKey>();
  const candidates: Candidate[] = [];
  const add = (shadow: Shadow, reason?: string): void => {
    const { method } = shadow;
    const hidden = method.name.startsWith("#") && method.annotations.length === 0;
    const own = method.static
      ? "static methods are never advised"
      : hidden && "a #private method is advised only if it has an annotation";
    const why = own || reason;
    candidates.push({ shadow, obstacle: why ? { reason: why, distance: 0.25 } : undefined });
  };
  for (const bean of application.beans) {
    for (const type of [knownTypeOf(bean), bean.product]) {
      if (type?.kind !== "named") continue;
      const about = { types: [type], names: [bean.name, ...bean.aliases] };
      for (const { member: method, declaring } of methodsOf(types, type)) {
        held.add(declaring.key);
        if (isAdvisable(types, bean)) add({ method, declaring, bean: about });
        else candidates.push({ shadow: { method, declaring, bean: about }, obstacle: UNADVISABLE });
      }
    }
  }
  for (const key of files.flatMap(({ classes }) => classes)) {
    const type = types.get(key);
    if (!type || held.has(key)) continue;
    for (const method of type.members?.methods ?? []) {
      if (!method.abstract)
        add({ method, declaring: selfType(type) }, `${type.name} is not a bean of ${application.root.name}`);
    }
  }
  return candidates;
}

/** The methods that come closest to being advised, nearest first. */
export function nearMisses({ types }: Model, advice: Advice, candidates: readonly Candidate[]): NearMiss[] {
  const ranked = candidates
    // An aspect's own methods are of interest only if the pointcut does select them.
    .filter(({ shadow, obstacle }) => obstacle !== UNADVISABLE || advice.explain(shadow).length === 0)
    .map(({ shadow, obstacle }) => ({ shadow, misses: [...advice.explain(shadow), ...(obstacle ? [obstacle] : [])] }))
    .map((each) => ({ ...each, distance: distanceOf(each.misses) }))
    .filter(({ distance }) => distance > 0 && distance <= FARTHEST)
    .sort((a, b) => a.distance - b.distance);
  const shown = new Map<string, NearMiss>();
  for (const { shadow, misses, distance } of ranked) {
    if (shown.size === SHOWN || distance > ranked[0]!.distance + 0.5) break;
    const method = `${fullName(types.get(shadow.declaring.key)!)}.${shadow.method.name}`;
    if (!shown.has(method))
      shown.set(method, { method, reasons: misses.map(({ reason }) => reason), at: shadow.method.at });
  }
  return [...shown.values()];
}
