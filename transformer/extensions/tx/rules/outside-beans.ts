import type { Rule } from "../../../check/rule.js";
import { visibleBeans } from "../../../graph/applications.js";
import { weavesOf } from "../../../graph/beans.js";
import type { Application } from "../../../graph/graph.js";
import type { Finding } from "../../../messages/finding.js";
import { methodsOf, nearestOnly } from "../../../model/inherited.js";
import type { FileModel, Model } from "../../../model/model.js";
import { selfType, type TypeIndex } from "../../../model/type-index.js";
import type { TypeKey } from "../../../model/types.js";
import { constantOf, option, useOf } from "../../../model/values.js";
import { annotationFor, WRAPPERS } from "../attributes.js";
import { isManager } from "../managers.js";
import * as messages from "../messages.js";

const NEED_A_BEAN = [...WRAPPERS, "TransactionalEventListener", "EnableTransactionManagement"];

function constructions(types: TypeIndex, file: FileModel): Finding[] {
  return file.constructions.flatMap(({ class: key, at, inFactory }) => {
    const type = types.get(key);
    if (inFactory || !type) return [];
    const [use] = nearestOnly(methodsOf(types, selfType(type))).flatMap(({ member, declaring }) =>
      member.static ? [] : WRAPPERS.flatMap((name) => annotationFor(types, declaring, member, name) ?? []),
    );
    return use ? messages.transactionalNew({ at, decorator: use.name, type: type.name, annotation: use.at }) : [];
  });
}

/** The classes whose annotations count for some bean, or may in another application, being a component's. */
function classesOfBeans({ types, files, decorators }: Model, applications: readonly Application[]): Set<TypeKey> {
  const components = files.flatMap(({ classes }) => classes.flatMap((key) => types.get(key) ?? []));
  const known = [
    ...components.filter((type) => useOf(type, ...decorators.stereotypes, "Application")).map(selfType),
    ...applications
      .flatMap(({ beans }) => beans.filter(({ origin }) => origin.kind !== "provided"))
      .flatMap((bean) => [bean.exact ?? bean.type, ...weavesOf(bean).map(({ type }) => type)]),
  ];
  return new Set(known.flatMap((type) => (type.kind === "named" ? types.ancestors(type).map(({ key }) => key) : [])));
}

function strays(model: Model, files: readonly FileModel[], applications: readonly Application[]): Finding[] {
  const marked = files
    .flatMap(({ decorations }) => decorations)
    .filter(
      ({ use, target }) => use.origin === "weftly" && NEED_A_BEAN.includes(use.name) && !target.startsWith("static"),
    );
  // Without an application, the project is a library, and its user decides what becomes a bean.
  if (marked.length === 0 || applications.length === 0) return [];
  const passed = classesOfBeans(model, applications);
  return marked.flatMap(({ use: { at, name: decorator }, owner }) => {
    const type = model.types.get(owner);
    if (!type || type.abstract || passed.has(owner)) return [];
    passed.add(owner);
    const why = `has no effect: no bean is a ${type.name}`;
    return messages.idleTransactionAnnotation({
      at,
      decorator,
      why,
      fix: "Add @Component() to the class, or return it from a @Bean method.",
    });
  });
}

function listenersWithoutManager(application: Application): Finding[] {
  const waiting = application.beans
    .flatMap(({ listeners }) => listeners.flatMap(({ use }) => (use?.name === "TransactionalEventListener" ? use : [])))
    .filter(({ args }) => constantOf(option(args[0], "fallbackExecution")) !== true);
  if (waiting.length === 0 || visibleBeans(application).some(isManager)) return [];
  const why = `would never run: ${application.root.name} has no transaction manager`;
  const fix = "Add one, set fallbackExecution, or use @EventListener.";
  return waiting.map(({ at, name }) => messages.idleTransactionAnnotation({ at, decorator: name, why, fix }));
}

/** Only the container gives an object its transactions. Tests may do without them. */
export const transactionsOutsideBeans: Rule = (model, { applications, testFiles }) => {
  const files = model.files.filter(({ library, path }) => !library && !testFiles.has(path));
  return [
    ...files.flatMap((file) => constructions(model.types, file)),
    ...strays(model, files, applications),
    ...applications.flatMap(listenersWithoutManager),
  ];
};
