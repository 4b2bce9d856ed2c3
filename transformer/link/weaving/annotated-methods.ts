// Which methods must say so when they run without advice, and what each application expects of them.
import { chainsOf, weavesOf } from "../../graph/beans.js";
import type { Application, Bean, Feature, Graph } from "../../graph/graph.js";
import { selectingReads } from "../../model/advice.js";
import type { AnnotationUse, Method, TypeDeclaration } from "../../model/declarations.js";
import { wrapsMethods } from "../../model/decorators.js";
import { isAsyncOperation, isPublicOperation } from "../../model/governing-annotations.js";
import {
  annotationsOfClass,
  annotationsOfMethod,
  isComposed,
  overriddenBy,
} from "../../model/inherited-annotations.js";
import { selfType } from "../../model/type-index.js";
import type { TypeKey } from "../../model/types.js";
import { matcherOf } from "../../pointcut/advice-matcher.js";
import type { Linker } from "../linker.js";
import { visibleAspects } from "./advice-steps.js";

type AnnotatedMethods = Graph["annotatedMethods"];

/** Gives the function that finds the user's annotations for which some advice would select a method of a bean. */
function selectedAnnotations(
  { types }: Linker,
  beans: readonly Bean[],
): (type: TypeDeclaration, method: Method) => AnnotationUse[] {
  const readers = [...new Set(beans.flatMap(({ aspect }) => aspect?.advice ?? []))].filter(({ reads }) =>
    reads.some(({ key, negated }) => !negated && !key.startsWith("weftly#")),
  );
  return (type, method) => {
    if (readers.length === 0) return [];
    const declaring = selfType(type);
    const uses = [
      ...annotationsOfMethod(types, declaring, method),
      ...(isPublicOperation(method) ? annotationsOfClass(types, declaring) : []),
    ].filter(({ origin }) => origin === "user");
    if (uses.length === 0) return [];
    const shadow = { method, declaring, bean: { types: [declaring], names: [] } };
    const reads = readers
      .filter((each) => matcherOf(types, each).match(shadow))
      .flatMap((each) => selectingReads(types, each.reads, shadow));
    return uses.filter((use) => reads.some(({ key }) => key === use.key));
  };
}

function findAnnotatedMethods(linker: Linker, beans: readonly Bean[]): AnnotatedMethods {
  const { types, model } = linker;
  const selected = selectedAnnotations(linker, beans);
  const isBuiltIn = (use: AnnotationUse): boolean => wrapsMethods(model.decorators, use);
  // Only its extension knows whether a class's annotation reaches a synchronous method, and a chain shows what it said.
  const inChains = new Map<Method, AnnotationUse[]>();
  for (const { method, steps } of beans.flatMap(chainsOf)) {
    const uses = steps.flatMap((step) => (step.kind !== "advice" && step.use) || []);
    if (uses.length > 0) inChains.set(method, uses);
  }
  const usesOn = (type: TypeDeclaration, onClasses: readonly AnnotationUse[], method: Method): AnnotationUse[] => {
    const onMethods = [method, ...overriddenBy(types, selfType(type), method)].flatMap(
      ({ annotations }) => annotations,
    );
    const isReached = (use: AnnotationUse): boolean =>
      isAsyncOperation(method) || !!inChains.get(method)?.includes(use);
    // Another project's aspects may select a library's own annotations.
    const published = model.emitsDeclarations
      ? method.annotations.filter(({ origin, key }) => origin === "user" && !isComposed(types.get(key)))
      : [];
    const all = [
      ...onMethods.filter(isBuiltIn),
      ...onClasses.filter(isReached),
      ...selected(type, method),
      ...published,
    ];
    return all.filter((use) => all.find(({ key }) => key === use.key) === use);
  };
  const found: AnnotatedMethods = new Map();
  for (const type of model.files.flatMap(({ classes }) => classes.flatMap((key) => types.get(key) ?? []))) {
    const onClasses = types
      .ancestors(selfType(type))
      .flatMap(({ key }) => types.get(key)?.annotations.filter(isBuiltIn) ?? []);
    const methods = (type.members?.methods ?? [])
      .filter(
        (method) => method.body && !method.static && (!method.name.startsWith("#") || method.annotations.length > 0),
      )
      .map((method) => [method.name, usesOn(type, onClasses, method)] as const)
      .filter(([, uses]) => uses.length > 0);
    if (methods.length > 0) found.set(type.key, new Map(methods));
  }
  return found;
}

/** The annotated classes of a bean for which some of its weaves, or the lack of any, leaves it without chains. */
function unadvisedClassesOf(annotated: AnnotatedMethods, bean: Bean): TypeKey[] {
  const weaves = weavesOf(bean);
  const isAlwaysAdvised = (key: TypeKey): boolean =>
    weaves.some(({ when }) => !when) &&
    weaves.every(({ chains }) => chains.some(({ inPlace, declaring }) => inPlace && declaring.key === key));
  return bean.classes.filter((key) => annotated.has(key) && !isAlwaysAdvised(key));
}

function featureOf(linker: Linker, graph: Graph, application: Application): Feature {
  const uses = [...graph.annotatedMethods.values()].flatMap((methods) => [...methods.values()].flat());
  const used = new Set(uses.map(({ key }) => key));
  const builtIn = new Set(uses.flatMap(({ origin, key }) => (origin === "weftly" ? key : [])));
  const selected = visibleAspects(application.beans, application.parent).flatMap(({ name, aspect }) => {
    const reads = aspect!.advice.flatMap((advice) => advice.reads);
    const keys = reads.flatMap(({ key, negated }) => (!negated && used.has(key) && !builtIn.has(key) ? key : []));
    return [...new Set(keys)].map((key) => [key, name] as const);
  });
  const offered = graph.rewrites.flatMap(({ offers = [] }) => offers);
  const unadvised = [
    ...application.beans.flatMap((bean) =>
      unadvisedClassesOf(graph.annotatedMethods, bean).map((key) => [key, bean.template ?? bean.name] as const),
    ),
    // The running program names these beans.
    ...offered.flatMap((bean) => unadvisedClassesOf(graph.annotatedMethods, bean).map((key) => [key] as const)),
  ];
  const inEffect = [...[...builtIn].map((key) => [key] as const), ...selected];
  return { kind: "annotated-methods", inEffect, unadvised, fails: linker.unmanaged === "error" };
}

/** Finds the annotated methods of all classes, beans or not, and has each application watch over them. */
export function linkAnnotatedMethods(linker: Linker, graph: Graph): void {
  for (const [key, methods] of findAnnotatedMethods(linker, graph.beans)) graph.annotatedMethods.set(key, methods);
  const features = graph.applications.map((application) => featureOf(linker, graph, application));
  // Where one application expects advice, the others must still tell their own beans from stray objects.
  if (features.some((feature) => feature.kind === "annotated-methods" && feature.inEffect.length > 0))
    graph.applications.forEach((application, index) => application.features.push(features[index]!));
}
