import type { AnnotationMetadata } from "../context/interfaces.js";
import { NotTransformedError } from "../core/not-transformed.js";
import type { TypeKey } from "../core/table.js";
import { isAnnotatedAs } from "../decorators/stereotypes.js";

/** A class's metadata, with the key that tells it from other classes of its name. */
export type ImportingClass = AnnotationMetadata & { readonly key: TypeKey };

/** Describes the class that imports a selector or a registrar. */
export function importingClass(
  key: TypeKey,
  className: string,
  ...annotations: (readonly [key: TypeKey, attributes?: object])[]
): ImportingClass {
  const find = (annotation: unknown): (typeof annotations)[number] | undefined => {
    const wanted = (annotation as { key?: TypeKey }).key;
    if (!wanted) throw new NotTransformedError("The annotation");
    return annotations.find(([own]) => isAnnotatedAs(own, wanted));
  };
  return {
    key,
    className,
    isAnnotated: (annotation) => !!find(annotation),
    getAnnotationAttributes(annotation) {
      const use = find(annotation);
      return (use && (use[1] ?? {})) as never;
    },
  };
}
