// Adds the beans of an application's bean files to those of its classes.
import { wireRegistration } from "../../../../runtime/xml/wire/bean.js";
import { beanNamed } from "../../../../runtime/xml/wire/names.js";
import { placeholderFilesOf, placeholderStatements } from "../../../../runtime/xml/wire/placeholders.js";
import type { WiredBean } from "../../../../runtime/xml/wire/wired.js";
import { call, runtime, type Code } from "../../../lower/code.js";
import type { TypeDeclaration } from "../../../model/declarations.js";
import type { Application, Bean } from "../../../graph/graph.js";
import { selfType } from "../../../model/type-index.js";
import { methodBeans, newBean } from "../../../link/beans/define.js";
import { isKnown } from "../../../link/beans/registered.js";
import { rootLocationCode } from "../../config/root-location.js";
import { lineageOf } from "../../../link/injection/candidates.js";
import type { ApplicationLinker, Linker } from "../../../link/linker.js";
import { addAspects } from "./aop.js";
import { dataCode, xmlCall } from "./codes.js";
import { defineBean } from "./define.js";
import { groupsOf, type Group } from "./groups.js";
import { injectWired } from "./values.js";
import { inEachCase, type FileLinker } from "./wire.js";

const wiredBeans = new WeakMap<Bean, WiredBean>();

/** What a bean file says of a bean, if one defines it. */
export const wiredBeanOf = (bean: Bean): WiredBean | undefined => wiredBeans.get(bean);

function byName(beans: readonly Bean[]): Map<string, Bean[]> {
  const found = new Map<string, Bean[]>();
  for (const bean of beans)
    for (const name of [bean.name, ...bean.aliases]) found.set(name, [...(found.get(name) ?? []), bean]);
  return found;
}

/** A class in a file may have `@Bean` methods, and the files may refer to their beans. */
function beansOfMethods({ model, types }: Linker, groups: readonly Group[]): Bean[] {
  return groups
    .flatMap(({ statements }) => statements)
    .flatMap((statement) => {
      const name = statement.kind === "bean" ? statement.bean.class?.text : undefined;
      const found = name === undefined ? undefined : model.beanFiles.classes.declarationNamed(name);
      if (!found || "problem" in found) return [];
      const type = selfType(found);
      return methodBeans(types, newBean(types, { name: "", origin: { kind: "class" }, at: found.at, type }), type);
    });
}

function beansOf(linker: FileLinker, group: Group): Bean[] {
  return group.names.beans
    .filter(({ position }) => position >= group.start)
    .flatMap((registration) =>
      inEachCase(linker, group, registration.bean.at, (around) => wireRegistration(around, registration)),
    )
    .sort((a, b) => a.item.position - b.item.position)
    .flatMap(({ item, conditions }) => {
      const bean = defineBean(linker, item, conditions);
      wiredBeans.set(bean, item);
      return [bean, ...(bean.exact && !item.inner ? methodBeans(linker.types, bean, bean.exact) : [])];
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
      for (const bean of own.filter((each) => each.name === name || each.aliases.includes(name))) {
        if (!("aliases" in bean.extra))
          bean.extra = { ...bean.extra, aliases: bean.aliases.length > 0 ? [...bean.aliases] : undefined };
        bean.aliases.push(alias);
      }
      linker.features.push(
        xmlCall(
          "alias",
          name,
          alias,
          conditions.map(({ guard }) => guard),
        ),
      );
    }
  }
}

function placeholdersOf(linker: FileLinker, group: Group): Code[] {
  return placeholderStatements(group.statements).flatMap((statement) =>
    inEachCase(linker, group, statement.placeholders.at, ({ registry }) =>
      registry.isActive(statement) ? [placeholderFilesOf(registry, statement.placeholders)] : [],
    ).map(({ item, conditions }) => dataCode({ ...item, when: conditions.map(({ guard }) => guard) })),
  );
}

/** Appends to `beans` and `features`. */
export function addBeanFiles(
  base: Linker,
  root: TypeDeclaration,
  parent: Application | undefined,
  beans: Bean[],
  features: Code[],
): void {
  const groups = groupsOf(base, beans);
  if (groups.length === 0) return;
  const others = [...beans, ...(parent ? lineageOf(parent).flatMap((each) => each.beans) : [])];
  const isOpen = others.some((bean) => bean.template === bean.name || (bean.template && !isKnown(bean)));
  const linker: FileLinker = {
    ...base,
    root,
    groups,
    outside: byName([...others, ...beansOfMethods(base, groups)]),
    isOpen,
    features,
  };
  for (const group of groups) beans.push(...beansOf(linker, group));
  for (const group of groups) addAliases(linker, group, beans);
  addAspects(linker, beans);
  const placeholders = groups.flatMap((group) => placeholdersOf(linker, group));
  const takesResources = beans.some((bean) =>
    /"shape":[^}]*"resource"/.test(JSON.stringify(wiredBeans.get(bean)) ?? ""),
  );
  if (placeholders.length > 0 || takesResources)
    features.push(call(runtime("files", "weftly/xml/internal/files"), rootLocationCode(base, root), placeholders));
}

export function injectFromFile(linker: ApplicationLinker, bean: Bean): void {
  const wired = wiredBeans.get(bean);
  if (wired) injectWired(linker, bean, wired);
}
