import type { Miss, Shadow } from "../model/advice.js";
import { methodsOf } from "../model/inherited.js";
import type { Model } from "../model/model.js";
import type { Place } from "../model/place.js";
import { fullName, selfType } from "../model/type-index.js";
import type { NamedType, TypeKey } from "../model/types.js";
import { useOf } from "../model/values.js";
import type { AdviceMatcher } from "../pointcut/advice-matcher.js";
import { distanceOf } from "../pointcut/designators/logic.js";
import { beanAsMatched, isAdvisable } from "./beans.js";
import type { Application, Bean } from "./graph.js";
import { partsOfType, possibleClasses } from "./possible-classes.js";

/** A method that advice might have been meant for. */
export interface MethodSite {
  readonly shadow: Shadow;
  readonly bean?: Bean;
  /** Why no pointcut could advise it in this application. */
  readonly obstacle?: Miss;
}

export interface ClosestMethod {
  readonly method: string;
  readonly reasons: readonly string[];
  readonly at: Place;
}

const SHOWN = 3;
const FARTHEST = 2.5;
const UNADVISABLE: Miss = { reason: "aspects and post-processors are never advised", distance: 0.25 };

/** The classes that a bean, or its product, may be an object of. */
function classesOf(model: Model, application: Application, bean: Bean, testFiles: ReadonlySet<string>): NamedType[] {
  return [bean.exact ? undefined : bean.type, bean.product]
    .map((type) => partsOfType(model.types, type))
    .flatMap((parts) => (parts.length > 0 ? [...possibleClasses(model, application, testFiles, parts), ...parts] : []))
    .concat(bean.exact ?? []);
}

/** The methods of an application's beans, and of the project's other classes. A library has only the latter. */
export function methodSitesIn(
  model: Model,
  application: Application | undefined,
  testFiles: ReadonlySet<string>,
): MethodSite[] {
  const { types, files } = model;
  const held = new Set<TypeKey>();
  const candidates: MethodSite[] = [];
  const add = (shadow: Shadow, reason?: string, bean?: Bean): void => {
    const { method } = shadow;
    const hidden = method.name.startsWith("#") && method.annotations.length === 0;
    const own = method.static
      ? "static methods are never advised"
      : hidden && "a #private method is advised only if it has an annotation";
    const why = own || reason;
    candidates.push({ shadow, bean, obstacle: why ? { reason: why, distance: 0.25 } : undefined });
  };
  for (const bean of application?.beans ?? []) {
    for (const type of classesOf(model, application!, bean, testFiles)) {
      const about = beanAsMatched(types, bean, type);
      for (const { member, declaring, declaration } of methodsOf(types, type)) {
        held.add(declaring.key);
        const shadow = { method: { ...member, abstract: false }, declaring, bean: about };
        if (!isAdvisable(types, bean)) candidates.push({ shadow, bean, obstacle: UNADVISABLE });
        else if (declaration.module !== "weftly") add(shadow, undefined, bean);
      }
    }
  }
  for (const key of files.flatMap(({ classes }) => classes)) {
    const type = types.get(key);
    if (!type || held.has(key)) continue;
    const reason = application && `${type.name} is not a bean of ${application.root.name}`;
    for (const method of type.members?.methods ?? []) {
      if (!method.abstract && !useOf(method, "Pointcut")) add({ method, declaring: selfType(type) }, reason);
    }
  }
  return candidates;
}

/** The methods that come closest to being advised, nearest first. */
export function closestMethods(
  { types }: Model,
  explain: AdviceMatcher["explain"],
  candidates: readonly MethodSite[],
): ClosestMethod[] {
  const ranked = candidates
    // An aspect's own methods are of interest only if the pointcut does select them.
    .filter(({ shadow, obstacle }) => obstacle !== UNADVISABLE || explain(shadow).length === 0)
    .map(({ shadow, obstacle }) => ({ shadow, misses: [...explain(shadow), ...(obstacle ? [obstacle] : [])] }))
    .map((each) => ({ ...each, distance: distanceOf(each.misses) }))
    .filter(({ distance }) => distance > 0 && distance <= FARTHEST)
    .sort((a, b) => a.distance - b.distance);
  const shown = new Map<string, ClosestMethod>();
  for (const { shadow, misses, distance } of ranked) {
    if (shown.size === SHOWN || distance > ranked[0]!.distance + 0.5) break;
    const method = `${fullName(types.get(shadow.declaring.key)!)}.${shadow.method.name}`;
    if (!shown.has(method))
      shown.set(method, { method, reasons: misses.map(({ reason }) => reason), at: shadow.method.at });
  }
  return [...shown.values()];
}
