import type { TypeDeclaration } from "../model/declarations.js";
import { hasIdentity } from "../model/fits.js";
import { injectionsOf, type Application, type Plan } from "../graph/graph.js";
import { keyOf } from "../model/type-index.js";
import type { TypeKey, TypeRef } from "../model/types.js";
import { constantOf, option, referencesOf, useOf } from "../model/values.js";
import { addBeanFiles, injectFromFile } from "../extensions/xml/link/add.js";
import { reportIdleAdvisors } from "../extensions/xml/link/tx.js";
import { indexBeans } from "./beans/bean-index.js";
import { linkCallbacks } from "./beans/callbacks.js";
import { collectBeans } from "./beans/collect.js";
import { classesIn, isRoot } from "./beans/component-scan.js";
import { addDeclaredKeys, addImplementedClasses, addWantedKey, addWantedKeys } from "./beans/keys.js";
import { dropSecondLife } from "./beans/passed-on.js";
import { rewriteCalls } from "./calls/rewrites.js";
import { defaultBeans } from "../extensions/config/default-beans.js";
import { featuresOf } from "./features.js";
import { inject } from "./injection/inject.js";
import type { Linker } from "./linker.js";
import { linkProxies } from "../extensions/proxy/link-proxies.js";
import { weave } from "./weaving/chains.js";
import { readAspects } from "./weaving/read-aspects.js";

function linkApplication(base: Linker, root: TypeDeclaration, parent: Application | undefined): Application {
  const [options] = useOf(root, "Application")!.args;
  const flag = (name: string): boolean | undefined => constantOf(option(options, name)) as boolean | undefined;
  const { beans, features } = collectBeans(base, root);
  addBeanFiles(base, root, parent, beans, features);
  beans.push(...defaultBeans(base, root, beans, parent));
  readAspects(base, beans, parent);
  const application: Application = {
    root,
    parent,
    beans,
    allowBeanDefinitionOverriding: flag("allowBeanDefinitionOverriding"),
    allowCircularReferences: flag("allowCircularReferences"),
    features,
    ...indexBeans(base.types, beans),
  };
  const linker = { ...base, application };
  for (const bean of beans) {
    addDeclaredKeys(base.types, bean);
    addImplementedClasses(base, bean);
    inject(linker, bean);
    injectFromFile(linker, bean);
    linkCallbacks(linker, bean);
    dropSecondLife(bean);
    weave(linker, bean);
  }
  reportIdleAdvisors(linker);
  features.unshift(...featuresOf(linker));
  return application;
}

/** Every table learns of every type that is looked up anywhere, as any context may be the one that is asked. */
function shareWantedTypes({ types }: Linker, { applications, rewrites }: Plan): void {
  const wanted = new Map<TypeKey, TypeRef>();
  const want = (type: TypeRef | undefined): unknown => type && wanted.set(keyOf(type), type);
  const beans = applications.flatMap((application) => application.beans);
  const registered = rewrites.flatMap(({ registers, offers }) => registers ?? offers ?? []);
  for (const bean of [...beans, ...registered]) {
    for (const condition of bean.conditions) if (condition.kind === "missing-bean") want(condition.type);
    for (const injection of injectionsOf(bean)) {
      if (injection.kind !== "other" && hasIdentity(injection.wanted)) want(injection.wanted);
      if (injection.qualifier === undefined || "bean" in Object(injection.code)) continue;
      for (const candidate of injection.candidates) addWantedKey(types, candidate, injection.wanted);
    }
  }
  for (const rewrite of rewrites) want(rewrite.wanted);
  for (const application of applications) addWantedKeys(types, application, wanted.values());
  addWantedKeys(types, indexBeans(types, registered), wanted.values());
  for (const bean of registered) {
    for (const { keys } of beans.filter(({ template }) => template === bean.template))
      keys.forEach((key) => bean.keys.add(key));
  }
}

/** Links each of the project's applications. */
export function link(linker: Linker): Plan {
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
  const applications = linker.model.files
    .filter(({ library }) => !library)
    .flatMap((file) => classesIn(linker, file))
    .filter((type) => isRoot(type) && type.source)
    .flatMap((root) => applicationOf(root) ?? []);
  const proxies = linkProxies(linker, applications);
  const rewrites = [...rewriteCalls(linker, applications), ...proxies.rewrites];
  const plan = { applications, rewrites, descriptions: proxies.descriptions, isTest: linker.isTest };
  shareWantedTypes(linker, plan);
  return plan;
}
