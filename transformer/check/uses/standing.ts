// How the applications of a project stand to each of its classes.
import { beansOfCalls, mainRootOf } from "../../graph/applications.js";
import { isAdvisable, knownTypeOf } from "../../graph/beans.js";
import type { Bean, Graph } from "../../graph/graph.js";
import { startsOnLoad, type Model } from "../../model/model.js";
import { typeNamed, type TypeKey, type TypeRef } from "../../model/types.js";
import { partsOf, referencesOf, useOf } from "../../model/values.js";

/** Each set holds the superclasses of its classes too, unless it says otherwise. */
export interface Standing {
  /** The project is an application, so no other project will make beans of its classes. */
  readonly isClosed: boolean;
  /** The container constructs them, or is handed the class. Without their superclasses. */
  readonly constructed: ReadonlySet<TypeKey>;
  /** The container injects and calls their members. */
  readonly managed: ReadonlySet<TypeKey>;
  /** Some bean may have their methods. */
  readonly held: ReadonlySet<TypeKey>;
  /** The same, without aspects and post-processors. */
  readonly advisable: ReadonlySet<TypeKey>;
  /** A factory may return them, or a call hand them to a context, without the build seeing the `new`. */
  readonly delegated: ReadonlySet<TypeKey>;
  readonly aspects: ReadonlySet<TypeKey>;
  /** They have a stereotype, whether or not a scan finds them. */
  readonly components: ReadonlySet<TypeKey>;
  /** They, or their objects, are given to one of Weftly's functions, which may read their annotations. */
  readonly handedOver: ReadonlySet<TypeKey>;
}

const keysOf = (types: readonly (TypeRef | undefined)[]): TypeKey[] =>
  types.flatMap((type) => (type?.kind === "named" ? type.key : []));

function withBases({ types }: Model, keys: Iterable<TypeKey>): Set<TypeKey> {
  return new Set(keysOf([...keys].flatMap((key) => types.superclasses(typeNamed(key)))));
}

function isClosed({ files, entryPoints }: Model, graph: Graph): boolean {
  const offersClasses = files.some(
    (file) => entryPoints.includes(file.path) && file.exports.length > 0 && !startsOnLoad(file),
  );
  return !offersClasses && !!mainRootOf(graph);
}

export function standingOf(model: Model, graph: Graph): Standing {
  const { calls, decorations, types, decorators } = model;
  const beans = [...graph.beans, ...beansOfCalls(graph)];
  const classesOf = (list: readonly Bean[]): Set<TypeKey> =>
    new Set([...list.flatMap(({ classes }) => classes), ...withBases(model, keysOf(list.map(({ exact }) => exact)))]);
  const given = calls.filter(({ name }) => !name.startsWith("get")).flatMap(({ args }) => args);
  const imported = decorations.flatMap(({ use }) => (use.name === "Import" ? use.args : []));
  const named = referencesOf(...[...given.map(({ value }) => value), ...imported].flatMap(partsOf));
  const made = beans.filter(({ origin }) => origin.kind !== "provided");
  return {
    isClosed: isClosed(model, graph),
    constructed: new Set([
      ...keysOf(beans.filter(({ origin }) => origin.kind !== "method").map(({ exact, type }) => exact ?? type)),
      ...named,
    ]),
    managed: withBases(model, keysOf(beans.map((bean) => knownTypeOf(bean) ?? bean.type))),
    held: classesOf(made),
    advisable: classesOf(made.filter((bean) => isAdvisable(types, bean))),
    delegated: classesOf(
      beans.filter(({ exact, product, template, inner }) => !exact || product || (template && inner)),
    ),
    aspects: classesOf(beans.filter(({ aspect }) => aspect)),
    components: withBases(
      model,
      [...types.all()].flatMap((type) => (useOf(type, ...decorators.stereotypes, "Application") ? type.key : [])),
    ),
    handedOver: withBases(model, [...named, ...keysOf(given.map(({ type }) => type))]),
  };
}
