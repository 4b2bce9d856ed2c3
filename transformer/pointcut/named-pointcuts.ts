import type { AnnotationUse, Method, TypeDeclaration, Value } from "../model/declarations.js";
import type { TypeIndex } from "../model/type-index.js";
import type { NamedType } from "../model/types.js";
import { notConstant } from "../messages/beans.js";
import { usesOf } from "../model/values.js";
import { Refusal, type Source } from "./source.js";

export interface NamedPointcut {
  readonly method: Method;
  /** The class that declares it. */
  readonly holder: NamedType;
  /** The class in which its own unqualified names are looked up. */
  readonly owner: NamedType;
  readonly source: Source;
}

const pointcutUse = (method: Method): AnnotationUse | undefined => usesOf(method, "Pointcut")[0];

export function pointcutMethods(type: TypeDeclaration | undefined): Method[] {
  return type?.members?.methods.filter(pointcutUse) ?? [];
}

/** The string that a decorator was given. Throws a `Refusal` if the build could not work it out. */
export function sourceOf(use: AnnotationUse, value: Value | undefined = use.args[0]): Source {
  if (value?.kind === "constant" && typeof value.value === "string")
    return { expression: value.value, at: use.at, text: value.text };
  throw new Refusal(
    notConstant({ at: use.at, name: use.name, text: value?.kind === "dynamic" ? value.text : "its argument" }),
  );
}

/**
 * Finds a named pointcut in a class or its superclasses. One that is abstract, or has the empty expression, is
 * taken from `aspect`, if that is a subclass.
 */
export function findNamedPointcut(
  types: TypeIndex,
  type: NamedType,
  name: string,
  aspect?: NamedType,
): NamedPointcut | { problem: string } | undefined {
  const owner = aspect && types.isSubtype(aspect.key, type.key) ? aspect : type;
  for (const holder of types.superclasses(type)) {
    const declaration = types.get(holder.key);
    const method = declaration?.members?.methods.find((each) => each.name === name);
    if (!declaration || !method) continue;
    const use = pointcutUse(method);
    const source = use && sourceOf(use);
    if (source?.expression.trim()) return { method, holder, owner, source };
    if (!use && !method.abstract) return { problem: `${declaration.name}.${name} has no @Pointcut.` };
    if (owner.key !== type.key) return findNamedPointcut(types, owner, name);
    return {
      problem: `${declaration.name}.${name} is abstract. Override it in ${types.text(owner)}, with a @Pointcut.`,
    };
  }
  return undefined;
}
