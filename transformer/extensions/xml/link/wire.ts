// Runs the reader's wiring for each definition, under each set of profiles that matters to it.
import { ANY, type TypeDescription } from "../../../../runtime/xml/descriptions.js";
import { BeanDefinitionStoreError, reporting } from "../../../../runtime/xml/problem.js";
import { defaultBeanType } from "../../../../runtime/xml/wire/default-beans.js";
import { Registry } from "../../../../runtime/xml/wire/registry.js";
import type { Surroundings } from "../../../../runtime/xml/wire/wired.js";
import type { Bean, Condition } from "../../../graph/graph.js";
import type { Finding } from "../../../messages/finding.js";
import { fits } from "../../../model/fits.js";
import type { Place } from "../../../model/place.js";
import { beanFilesOf } from "../bean-files.js";
import { findingOf, warningOf } from "../messages.js";
import { checked } from "./checked.js";
import { isListed, refuseStart, under, type FaultLinker } from "./faults.js";
import type { Group } from "./groups.js";
import { profileConditions, variantsOf } from "./variants.js";

/** The linking of one application's bean files. */
export interface FileLinker extends FaultLinker {
  readonly groups: readonly Group[];
  /** The beans that are not in its files, a parent's too, by name and alias. */
  readonly outside: ReadonlyMap<string, readonly Bean[]>;
  /** Beans may be registered at run time under names that the build cannot see. */
  readonly isOpen: boolean;
}

function outsideType(linker: FileLinker, group: Group, written: string): TypeDescription | undefined {
  const { outside, groups, isOpen } = linker;
  const name = written.replace(/^&/, "");
  const described = outside
    .get(name)
    ?.map((bean) => beanFilesOf(linker).classes.describe((name === written && bean.product) || bean.type));
  if (described) return described.every(({ key }) => key === described[0]!.key) ? described[0] : ANY;
  const elsewhere = groups.some(
    (other) => other !== group && other.names.byName.has(name) && !group.names.byName.has(name),
  );
  return elsewhere || isOpen ? ANY : defaultBeanType(written);
}

/** It asks about the profiles of each such bean, so that the answer can differ between them. */
function hasOutsideBeanOf(linker: FileLinker, registry: Registry, type: TypeDescription): boolean {
  const wanted = beanFilesOf(linker).classes.refOf(type);
  const isActive = (condition: Condition): boolean =>
    condition.kind !== "profile" || condition.expressions.some((profile) => registry.isActive({ when: [profile] }));
  return [...linker.outside.values()]
    .flat()
    .some(
      (bean) =>
        bean.autowireCandidate &&
        !bean.template &&
        fits(linker.types, bean.product ?? bean.type, wanted) &&
        bean.conditions.every(isActive),
    );
}

/** What `work` gives, with the conditions under which it does. A case that it fails in gives nothing. */
export function inEachCase<T>(
  linker: FileLinker,
  group: Group,
  at: Place,
  work: (around: Surroundings) => readonly T[],
): { item: T; when: readonly string[]; conditions: Condition[] }[] {
  const attempt = (
    accepts: (profile: string) => boolean,
  ): { items: readonly T[]; problems: BeanDefinitionStoreError[]; warnings: Finding[] } => {
    const problems: BeanDefinitionStoreError[] = [];
    const warnings: Finding[] = [];
    const registry = new Registry(group.names, accepts);
    const around: Surroundings = {
      registry,
      classes: beanFilesOf(linker).classes,
      outside: (name) => outsideType(linker, group, name),
      outsideNames: () => [...linker.outside.keys()],
      hasOutsideBeanOf: (type) => hasOutsideBeanOf(linker, registry, type),
      report: (problem) => problems.push(problem),
      warn: (...warning) => warnings.push(warningOf(...warning)),
    };
    return { items: reporting(around.report, () => work(around)) ?? [], problems, warnings };
  };
  const variants = checked(linker, at, () => variantsOf(at, attempt)) ?? [];
  const canWork = variants.some(({ result }) => result.items.length > 0 && result.problems.length === 0);
  return variants.flatMap(({ when, result: { items, problems, warnings } }) => {
    const conditions = [...group.conditions, ...profileConditions(when, at)];
    // A parent or a factory may be left to profiles of which the application always has one.
    const excused = canWork && !isListed(linker, when) && problems.every(({ kind }) => kind === "missing-bean");
    const { report } = under(linker, when, group.conditions);
    for (const finding of problems.map((problem) => findingOf(problem, at))) {
      if (excused) refuseStart(linker, finding, conditions);
      else report(finding);
    }
    warnings.forEach(report);
    return items.map((item) => ({ item, when, conditions }));
  });
}
