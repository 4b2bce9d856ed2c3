// Runs the reader's wiring for each definition, under each set of profiles that matters to it.
import { matchesProfiles } from "../../../../runtime/environment/profiles.js";
import { ANY, type TypeDescription } from "../../../../runtime/xml/descriptions.js";
import { BeanDefinitionStoreError, reporting } from "../../../../runtime/xml/problem.js";
import { defaultBeanType } from "../../../../runtime/xml/wire/default-beans.js";
import { Registry } from "../../../../runtime/xml/wire/registry.js";
import type { Surroundings } from "../../../../runtime/xml/wire/wired.js";
import type { Bean, Condition } from "../../../graph/graph.js";
import type { ApplicationDraft } from "../../../link/hooks.js";
import type { Linker } from "../../../link/linker.js";
import { placeText, type Place } from "../../../model/place.js";
import { itemsOf, option, stringsOf, useOf } from "../../../model/values.js";
import { beanFilesOf } from "../bean-files.js";
import { findingOf, warningOf } from "../messages.js";
import { checked } from "./checked.js";
import type { Group } from "./groups.js";
import { profileConditions, variantsOf } from "./variants.js";

/** The linking of one application's bean files. */
export interface FileLinker extends Linker {
  readonly draft: ApplicationDraft;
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

function isDeclared({ draft: { root } }: FileLinker, when: readonly string[]): boolean {
  return itemsOf(option(useOf(root, "Application")!.args[0], "profiles"))
    .map((set) => stringsOf(set).flatMap((names) => names.split(/\s*,\s*/)))
    .some((active) => when.every((profile) => matchesProfiles(profile, active)));
}

/** What `work` gives, with the conditions under which it does. A case that it fails in gives nothing. */
export function inEachCase<T>(
  linker: FileLinker,
  group: Group,
  at: Place,
  work: (around: Surroundings) => readonly T[],
): { item: T; conditions: Condition[] }[] {
  const attempt = (
    accepts: (profile: string) => boolean,
  ): { items: readonly T[]; problems: BeanDefinitionStoreError[] } => {
    const problems: BeanDefinitionStoreError[] = [];
    const around: Surroundings = {
      registry: new Registry(group.names, accepts),
      classes: beanFilesOf(linker).classes,
      outside: (name) => outsideType(linker, group, name),
      outsideNames: () => [...linker.outside.keys()],
      report: (problem) => problems.push(problem),
      warn: (...warning) => linker.report(warningOf(...warning)),
    };
    return { items: reporting(around.report, () => work(around)) ?? [], problems };
  };
  const variants = checked(linker, at, () => variantsOf(at, attempt)) ?? [];
  const canWork = variants.some(({ result }) => result.items.length > 0 && result.problems.length === 0);
  return variants.flatMap(({ when, result: { items, problems } }) => {
    const conditions = [...group.conditions, ...profileConditions(when, at)];
    // A parent or a factory may be left to profiles of which the application always has one.
    const excused = canWork && !isDeclared(linker, when) && problems.every(({ kind }) => kind === "missing-bean");
    for (const problem of problems) {
      const text = `${placeText(problem.at ?? at)}: ${problem.detail}`;
      if (excused) linker.draft.features.push({ kind: "xml-refusal", problem: text, conditions });
      else linker.report(findingOf(problem, at));
    }
    return items.map((item) => ({ item, conditions }));
  });
}
