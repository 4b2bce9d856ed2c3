import { beansOfCalls } from "../graph/applications.js";
import { injectionsOf } from "../graph/beans.js";
import { leavesOf } from "../graph/conditions.js";
import type { Application, Graph } from "../graph/graph.js";
import type { TypeDeclaration } from "../model/declarations.js";
import { hasIdentity } from "../model/fits.js";
import { groupBy } from "../model/group-by.js";
import { keyOf } from "../model/type-index.js";
import type { TypeKey, TypeRef } from "../model/types.js";
import { option, referencesOf, useOf } from "../model/values.js";
import { linkApplication } from "./application.js";
import { indexBeans, indexOf } from "./beans/bean-index.js";
import { isRoot } from "./beans/component-scan.js";
import { addWantedKey, addWantedKeys } from "./beans/keys.js";
import { rewriteCalls } from "./calls/rewrites.js";
import type { Linker, LinkInput } from "./linker.js";
import { linkAnnotatedMethods } from "./weaving/annotated-methods.js";

/** Every table learns of every type that is looked up anywhere, as any context may be the one that is asked. */
function shareWantedTypes(linker: Linker, graph: Graph): void {
  const { types } = linker;
  const { applications, beans, rewrites } = graph;
  const wanted = new Map<TypeKey, TypeRef>();
  const want = (type: TypeRef | undefined): unknown => type && wanted.set(keyOf(type), type);
  const registered = beansOfCalls(graph);
  for (const bean of [...beans, ...registered]) {
    for (const condition of leavesOf(bean.conditions)) {
      if (condition.kind === "missing-bean") want(condition.type);
      if (condition.kind === "on-bean") condition.types.forEach(want);
    }
    for (const injection of injectionsOf(bean)) {
      if (injection.kind !== "value" && (hasIdentity(injection.wanted) || injection.qualifier === undefined))
        want(injection.wanted);
      if (injection.qualifier === undefined || injection.supply.kind === "by-name") continue;
      for (const candidate of injection.candidates) addWantedKey(types, candidate, injection.wanted);
    }
  }
  for (const rewrite of rewrites) want(rewrite.wanted);
  for (const application of applications) addWantedKeys(types, indexOf(linker, application), wanted.values());
  addWantedKeys(types, indexBeans(types, registered), wanted.values());
  for (const bean of registered) {
    for (const { keys } of beans.filter(({ template }) => template === bean.template))
      keys.forEach((key) => bean.keys.add(key));
  }
}

/** Links each of the project's roots, a parent before its children. */
function linkApplications(linker: Linker): Application[] {
  const linked = new Map<TypeDeclaration, Application | undefined>();
  const applicationOf = (root: TypeDeclaration): Application | undefined => {
    if (!linked.has(root)) {
      // Set first, so that roots which name each other as parents come to an end.
      linked.set(root, undefined);
      const [key] = referencesOf(option(useOf(root, "Application")!.args[0], "parent"));
      const parent = key === undefined ? undefined : linker.types.get(key);
      linked.set(root, linkApplication(linker, root, parent && isRoot(parent) ? applicationOf(parent) : undefined));
    }
    return linked.get(root);
  };
  return linker.model.ownClasses
    .filter((type) => isRoot(type) && type.source)
    .flatMap((root) => applicationOf(root) ?? []);
}

/** Resolves a model into the graph that the checks, the tools and lowering read. */
export function link(input: LinkInput): Graph {
  const { model, hooks, isTest } = input;
  const files = new Map(model.files.map((file) => [file.path, file]));
  const testFiles = new Set([...files.keys()].filter(isTest));
  const callsByName = groupBy(model.calls, ({ name }) => [name]);
  const { types } = model;
  const injectionKinds = hooks.flatMap(({ injections }) => injections ?? []);
  const linker: Linker = {
    ...input,
    types,
    files,
    testFiles,
    callsByName,
    injectionKinds,
    matchers: new Map(),
    indexes: new Map(),
  };
  const applications = linkApplications(linker);
  const graph: Graph = {
    applications,
    beans: applications.flatMap(({ beans }) => beans),
    rewrites: rewriteCalls(linker, applications),
    testFiles,
    annotatedMethods: new Map(),
    advisesAtRunTime: false,
    facts: {},
  };
  for (const { finish } of hooks) finish?.(linker, graph);
  linkAnnotatedMethods(linker, graph);
  shareWantedTypes(linker, graph);
  return graph;
}
