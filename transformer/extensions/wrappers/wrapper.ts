// What the annotations that wrap a method have in common: which methods they reach, and their place in its chain.
import { holderOf } from "../../graph/beans.js";
import type { ChainLink } from "../../graph/graph.js";
import type { Site } from "../../link/weaving/site.js";
import { isCompiled, type AnnotationUse, type Method } from "../../model/declarations.js";
import { isInUse } from "../../model/decorators.js";
import { classAnnotation, isPublicOperation, methodAnnotation } from "../../model/governing-annotations.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { TypeKey } from "../../model/types.js";

/** Why an annotation cannot work on a method, in words that follow "which", and what to do. */
export interface Obstacle {
  readonly why: string;
  readonly fix: string;
}

/** An annotation that goes on a method or, for all its public methods, on a class. */
export interface Wrapper {
  readonly name: string;
  readonly obstacle: (types: TypeIndex, method: Method) => Obstacle | undefined;
  /** Of the methods without an obstacle, those that the annotation on a class is for. By default, all. */
  readonly coversFromClass?: (method: Method) => boolean;
  /** What a class needs for the annotation to do anything, as in "public method that returns a promise". */
  readonly needs: string;
}

/** The annotation that a step carries out. */
export interface Applied {
  readonly use: AnnotationUse;
  /** As in `Users.find`. */
  readonly method: string;
  /** As `holderOf` gives it. */
  readonly holder: TypeKey | undefined;
}

export function isCoveredFromClass(types: TypeIndex, wrapper: Wrapper, method: Method): boolean {
  return isPublicOperation(method) && !wrapper.obstacle(types, method) && (wrapper.coversFromClass?.(method) ?? true);
}

/** The use on the method, on one that it overrides, or on the bean's class, where it covers inherited methods too. */
export function governingUse(
  types: TypeIndex,
  wrapper: Wrapper,
  { type, declaring, declaration, method }: Site,
): { use: AnnotationUse; isOnClass: boolean } | undefined {
  if (!isInUse(types, wrapper.name)) return undefined;
  const own = methodAnnotation(types, declaring, method, wrapper.name);
  if (own) return wrapper.obstacle(types, method) ? undefined : { use: own, isOnClass: false };
  // What a class inherits from a package, such as `emit`, is not one of its services.
  if (!isCompiled(declaration)) return undefined;
  const use = classAnnotation(types, { ...type, added: declaring.added }, wrapper.name);
  return use && isCoveredFromClass(types, wrapper, method) ? { use, isOnClass: true } : undefined;
}

/** What the step of an annotation has whatever it does. `id` tells it from the method's other steps. */
export function wrapperStep(
  types: TypeIndex,
  { bean, type, method }: Site,
  use: AnnotationUse,
  id: string,
  order: number,
): Applied & ChainLink {
  const holder = holderOf(types, use, bean, type);
  const name = `${types.get(type.key)?.name ?? types.text(type)}.${method.name}`;
  return { id, label: `@${use.name}`, order, at: use.at, use, method: name, holder };
}

/** A step stands in for the result, which it cannot do for a generator's values or a lazy query's own methods. */
export function unwrappableResult(types: TypeIndex, method: Method): Obstacle | undefined {
  if (method.result.endsWith("generator")) return { why: "is a generator", fix: "Collect its values and return them." };
  if (!method.ownPromise) return undefined;
  return { why: `returns ${types.text(method.returns)}, and not a plain promise`, fix: "Make it async." };
}
