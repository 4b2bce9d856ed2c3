// Adds the beans of an application's bean files to those of its classes.
import { wireRegistration } from "../../../../runtime/xml/wire/bean.js";
import { beanNamed } from "../../../../runtime/xml/wire/names.js";
import { placeholderFilesOf, placeholderStatements } from "../../../../runtime/xml/wire/placeholders.js";
import { valuesOf } from "../../../../runtime/xml/wire/wired.js";
import { visibleBeans } from "../../../graph/applications.js";
import { isCalled } from "../../../graph/beans.js";
import type { Bean } from "../../../graph/graph.js";
import { beansByName } from "../../../link/beans/bean-index.js";
import { methodBeans, newBean } from "../../../link/beans/define.js";
import { isKnown } from "../../../link/beans/registered.js";
import type { ApplicationDraft } from "../../../link/hooks.js";
import type { Linker } from "../../../link/linker.js";
import { shapesIn } from "../../../model/settings.js";
import { selfType } from "../../../model/type-index.js";
import { beanFilesOf } from "../bean-files.js";
import type { PlaceholderFiles } from "../kinds.js";
import { addAspects } from "./aop.js";
import { defineBean } from "./define.js";
import { faultLinker, under } from "./faults.js";
import { groupsOf, type Group } from "./groups.js";
import { offeredTemplates } from "./offered-beans.js";
import { inEachCase, type FileLinker } from "./wire.js";

/** A class in a file may have `@Bean` methods, and the files may refer to their beans. */
function beansOfMethods(linker: Linker, groups: readonly Group[]): Bean[] {
  const { model } = linker;
  return groups
    .flatMap(({ statements }) => statements)
    .flatMap((statement) => {
      const name = statement.kind === "bean" ? statement.bean.class?.text : undefined;
      const found = name === undefined ? undefined : beanFilesOf(linker).classes.declarationNamed(name);
      if (!found || "problem" in found) return [];
      const type = selfType(found);
      return methodBeans(model, newBean(model, { name: "", origin: { kind: "class" }, at: found.at, type }), type);
    });
}

function beansOf(linker: FileLinker, group: Group): Bean[] {
  return group.names.beans
    .filter(({ position }) => position >= group.start)
    .flatMap((registration) =>
      inEachCase(linker, group, registration.bean.at, (around) => wireRegistration(around, registration)),
    )
    .sort((a, b) => a.item.position - b.item.position)
    .flatMap(({ item, when, conditions }) => {
      const bean = defineBean(under(linker, when, group.conditions), item, conditions);
      return [bean, ...(bean.exact && !item.inner ? methodBeans(linker.model, bean, bean.exact) : [])];
    });
}

/** Aliases for beans that are defined elsewhere. */
function addAliases(linker: FileLinker, group: Group, own: readonly Bean[]): void {
  for (const entry of group.names.aliases.filter(({ position }) => position >= group.start)) {
    const { alias, target, at } = entry;
    const cases = inEachCase(linker, group, at, (around) => {
      if (!around.registry.isActive(entry)) return [];
      const { name, registration } = around.registry.find(alias);
      const isListed = registration && registration.position >= group.start;
      return isListed ? [] : [registration ? name : beanNamed(around, { text: target, at }).name];
    });
    for (const { item: name, conditions } of cases) {
      // The proof sees the alias on the bean, but it is registered on its own, under its own conditions.
      for (const bean of own.filter((each) => isCalled(each, name))) {
        bean.facts.ownAliases ??= [...bean.aliases];
        bean.aliases.push(alias);
      }
      linker.draft.features.push({ kind: "xml-alias", name, alias, conditions });
    }
  }
}

function placeholdersOf(linker: FileLinker, group: Group): PlaceholderFiles[] {
  return placeholderStatements(group.statements).flatMap((statement) =>
    inEachCase(linker, group, statement.placeholders.at, ({ registry }) =>
      registry.isActive(statement) ? [placeholderFilesOf(registry, statement.placeholders)] : [],
    ).map(({ item, conditions }) => ({ files: item, conditions })),
  );
}

function takesResource({ facts: { wired } }: Bean): boolean {
  return (
    !!wired && valuesOf(wired).some((value) => value.kind === "text" && shapesIn(value.shape).includes("resource"))
  );
}

export function addBeanFiles(base: Linker, draft: ApplicationDraft): void {
  const { root, beans, features } = draft;
  beans.push(...offeredTemplates(base, root));
  if (beanFilesOf(base).imports.length === 0) return;
  const faults = faultLinker(base, draft);
  const groups = groupsOf(faults);
  if (groups.length === 0) return;
  const others = visibleBeans(draft);
  const linker: FileLinker = {
    ...faults,
    groups,
    outside: beansByName([...others, ...beansOfMethods(base, groups)]),
    isOpen: others.some((bean) => bean.template === bean.name || (bean.template && !isKnown(bean))),
  };
  for (const group of groups) beans.push(...beansOf(linker, group));
  for (const group of groups) addAliases(linker, group, beans);
  addAspects(linker, beans);
  const placeholders = groups.flatMap((group) => placeholdersOf(linker, group));
  if (placeholders.length > 0 || beans.some(takesResource))
    features.push({ kind: "xml-files", rootFile: root.at.file, placeholders });
}
