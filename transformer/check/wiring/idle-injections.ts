// A collection or an optional dependency is no error when nothing fits, so a slip there would pass in silence.
import { definedBeans } from "../../graph/applications.js";
import { injectionsOf } from "../../graph/beans.js";
import type { Application, Bean, Graph } from "../../graph/graph.js";
import type { NearMiss } from "../../messages/phrases.js";
import { emptyInjection } from "../../messages/no-effect.js";
import { asElement, fits } from "../../model/fits.js";
import { methodsOf } from "../../model/inherited.js";
import type { Model } from "../../model/model.js";
import { keyOf, selfType } from "../../model/type-index.js";
import { ANY_TYPE, NULL, type NamedType } from "../../model/types.js";
import { forEachApplication } from "../rule.js";
import { missOfClass } from "./near-misses.js";

/** Classes that declare the type and that nothing makes: no bean, no `new`, no subclass. */
function forgottenClasses(model: Model, application: Application, { testFiles }: Graph, wanted: NamedType): NearMiss[] {
  const { types } = model;
  const classes = model.ownClasses.filter(({ at }) => !testFiles.has(at.file));
  // A class that is itself asked for, and is no component, is the plain way to say "may be absent".
  const unmarked = classes.filter(
    (type) =>
      type.key !== wanted.key && !type.abstract && type.annotations.length === 0 && fits(types, selfType(type), wanted),
  );
  if (unmarked.length === 0 || model.entryPoints.length > 0) return [];
  const made = new Set([
    ...model.files.flatMap(({ constructions }) => constructions.map((each) => each.class)),
    ...classes.flatMap((type) => type.extends.map(({ key }) => key)),
    ...definedBeans(application).map(({ exact }) => exact?.key),
  ]);
  return unmarked.filter(({ key }) => !made.has(key)).map((type) => missOfClass(model, application, type, wanted));
}

function missOfBean({ types }: Model, bean: Bean, wanted: NamedType, isMany: boolean): NearMiss[] {
  const { name, at, type } = bean;
  const text = types.text(wanted);
  if (type.kind === "union" && fits(types, type, { kind: "union", members: [wanted, NULL] }))
    return [{ at, why: `'${name}' is declared as ${types.text(type)}.`, fix: `Ask for ${text} | null.` }];
  if (type.kind !== "named" || fits(types, type, wanted)) return [];
  if (wanted.args.length > 0 && fits(types, type, asElement({ ...wanted, raw: true }))) {
    const own = types.ancestors(type).find(({ key }) => key === wanted.key) ?? type;
    const all = types.text({ ...wanted, args: wanted.args.map(() => ANY_TYPE) });
    return [
      { at, why: `'${name}' is a ${types.text(own)}, which cannot stand for every ${text}.`, fix: `Ask for ${all}.` },
    ];
  }
  const declaration = types.get(wanted.key);
  if (!isMany || declaration?.origin !== "project" || types.isSubtype(type.key, wanted.key)) return [];
  const namesOf = (holder: NamedType): string[] => methodsOf(types, holder).map(({ member }) => member.name);
  const shape = namesOf(wanted);
  if (shape.length === 0 || !shape.every((method) => namesOf(type).includes(method))) return [];
  const why = `${types.text(type)} has the right shape, but does not declare ${text}.`;
  return [{ at, why, fix: `Add 'implements ${text}' to ${types.text(type)}.` }];
}

/** Warns where nothing can ever be injected although something looks meant to be. */
export const idleInjections = forEachApplication((model, application, graph) => {
  if (application.isOpen) return [];
  const beans = definedBeans(application);
  const known = new Set<string>();
  return beans.flatMap((bean) =>
    injectionsOf(bean).flatMap((injection) => {
      const { kind, deferred, optional, candidates, qualifier, wanted, name, at } = injection;
      const mayBeEmpty = !deferred && (kind === "many" || (kind === "one" && optional));
      if (!mayBeEmpty || candidates.length > 0 || qualifier !== undefined || wanted.kind !== "named") return [];
      // A library may well offer a place that this application leaves empty.
      if (model.files.some(({ path, library }) => library && path === at.file)) return [];
      const id = `${kind} ${keyOf(wanted)}`;
      if (known.has(id)) return [];
      known.add(id);
      const misses = [
        ...forgottenClasses(model, application, graph, wanted),
        ...beans.flatMap((other) => (other === bean ? [] : missOfBean(model, other, wanted, kind === "many"))),
      ].slice(0, 4);
      return misses.length > 0 ? emptyInjection({ at, name, type: model.types.text(wanted), misses }) : [];
    }),
  );
});
