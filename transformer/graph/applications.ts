// Reading an application of the graph.
import type { AnnotationUse, TypeDeclaration } from "../model/declarations.js";
import type { Call, Model } from "../model/model.js";
import { usesOf } from "../model/values.js";
import type { Application, Bean, Graph } from "./graph.js";

/** An application, then its parents. */
export function lineageOf(application: Application): Application[] {
  return application.parent ? [application, ...lineageOf(application.parent)] : [application];
}

/** An application's own beans, then its parents'. */
export function visibleBeans({ beans, parent }: Pick<Application, "beans" | "parent">): Bean[] {
  return [...beans, ...(parent ? visibleBeans(parent) : [])];
}

/** The beans whose wiring is the build's to prove: not those that are registered at run time. */
export function definedBeans({ beans }: Application): Bean[] {
  return beans.filter(({ template }) => !template);
}

export function ownBeansNamed({ byName }: Application, name: string): readonly Bean[] {
  return byName.get(name) ?? [];
}

/** The beans with a name or alias, in parents too. A leading `&` asks for the same bean. */
export function beansNamed(application: Application, name: string): Bean[] {
  return lineageOf(application).flatMap((each) => ownBeansNamed(each, name.replace(/^&/, "")));
}

/** The applications that a call may be asking, as far as the build can tell. */
export function applicationsAskedBy(
  { types, emitsDeclarations }: Model,
  applications: readonly Application[],
  { root, within }: Call,
): readonly Application[] {
  if (root) return applications.filter((application) => application.root.key === root);
  const isOwn = (application: Application): boolean =>
    !!within && definedBeans(application).some(({ exact }) => exact && types.isSubtype(exact.key, within));
  const own = applications.filter(isOwn);
  // A library's code may be handed anyone's context.
  return own.length > 0 || emitsDeclarations ? own : applications;
}

/** The root of the first application that is not a test's. A library has none. */
export function mainRootOf({ applications }: Graph): TypeDeclaration | undefined {
  return applications.find(({ isTest }) => !isTest)?.root;
}

/** The beans that calls register or offer, which are in no application's list. */
export function beansOfCalls({ rewrites }: Graph): Bean[] {
  return rewrites.flatMap(({ registers, offers }) => registers ?? offers ?? []);
}

/** An application's uses of a decorator that switches something on, the root's first. */
export function enablersOf({ root, beans }: Application, name: string): AnnotationUse[] {
  return [...new Set([root, ...beans].flatMap((holder) => usesOf(holder, name)))];
}
