import { conditionId } from "../../graph/conditions.js";
import type { Bean, Condition, Feature } from "../../graph/graph.js";
import type { TypeDeclaration } from "../../model/declarations.js";
import { selfType } from "../../model/type-index.js";
import type { Linker } from "../linker.js";
import { componentScan, isComponent, isRoot, scanRequestsOf } from "./component-scan.js";
import { conditionsOf, eitherOf } from "./conditions.js";
import { classBean, methodBeans, providedBeans } from "./define.js";
import { imports } from "./imports.js";
import { templatesFor } from "./registered.js";

/** Where a source of beans puts what it finds. */
export interface Collector extends Linker {
  readonly root: TypeDeclaration;
  /** Makes a class a bean, under `conditions` and its own. Its imports, scans and `@Bean` methods follow. */
  readonly addClass: (type: TypeDeclaration, conditions: readonly Condition[]) => void;
  readonly addFeature: (feature: Feature) => void;
}

/** Finds the beans that a class of the application brings in. `conditions` are the class's own. */
export type BeanSource = (collector: Collector, holder: TypeDeclaration, conditions: readonly Condition[]) => void;

const scans: BeanSource = (collector, holder, conditions) => {
  for (const request of scanRequestsOf(holder)) {
    for (const type of componentScan(collector, collector.root, request)) collector.addClass(type, conditions);
  }
};

const isSame = (a: Condition, b: Condition): boolean => a.at === b.at && conditionId(a) === conditionId(b);

/**
 * An application's beans in registration order: a class comes after what it imports and scans, and before its
 * `@Bean` methods. A scan goes by path, then by place in the file.
 */
export function collectBeans(linker: Linker, root: TypeDeclaration): { beans: Bean[]; features: Feature[] } {
  const { model, types, hooks } = linker;
  const sources = [imports, scans, ...hooks.flatMap(({ classes }) => classes ?? [])];
  const ways = new Map<TypeDeclaration, (readonly Condition[])[]>();
  const entries: TypeDeclaration[] = [];
  const features: Feature[] = [];
  const addClass: Collector["addClass"] = (type, conditions) => {
    const known = ways.get(type);
    if (known?.some((way) => way.every((condition) => conditions.some((other) => isSame(condition, other))))) return;
    ways.set(type, [...(known ?? []), conditions]);
    const own = conditionsOf(types, type.annotations, selfType(type), type.key);
    // A second way to a class widens the conditions of the classes behind it, but defines nothing twice.
    const target = known ? { ...collector, addFeature: () => {} } : collector;
    for (const source of sources) source(target, type, [...conditions, ...own]);
    // A base class that is a bean itself brings in its own.
    for (const base of types.lineage(selfType(type)).slice(1)) {
      if (isRoot(base) || isComponent(model, base)) continue;
      for (const source of [imports, scans]) source(target, base, [...conditions, ...own]);
    }
    if (!known) entries.push(type);
  };
  const collector: Collector = { ...linker, root, addClass, addFeature: (feature) => features.push(feature) };
  addClass(root, []);
  const defined = entries.flatMap((entry) => {
    const bean = classBean(model, entry, eitherOf(ways.get(entry)!));
    return [bean, ...methodBeans(model, bean, selfType(entry))];
  });
  const beans = [...providedBeans(model, root), ...defined];
  return { beans: [...beans, ...templatesFor(linker, root, beans)], features };
}
