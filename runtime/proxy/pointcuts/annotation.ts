import type { Signature } from "../../weaving/join-point.js";
import { NotTransformedError } from "../../core/not-transformed.js";
import type { Class, TypeKey } from "../../core/table.js";
import type { AttributesOf } from "../../decorators/annotation.js";
import { descriptionsOf, type AnnotationDescription, type ClassDescription } from "../class-description.js";
import { AopConfigError } from "../errors.js";
import { factsOf, type MethodInfo } from "../method-info.js";
import { StaticMethodMatcherPointcut, type ClassFilter } from "./pointcut.js";

/** One of Weftly's decorators, or an annotation made by `annotation()`. */
export type AnnotationType = (...args: never[]) => unknown;

function keyOf(annotation: AnnotationType): TypeKey {
  const { key } = (annotation ?? {}) as { key?: TypeKey };
  if (typeof key === "string") return key;
  if (typeof annotation === "function" && "parts" in annotation) throw new NotTransformedError("The annotation");
  throw new AopConfigError(
    "An annotation pointcut takes one of Weftly's decorators, or the result of annotation(), without calling it. " +
      'For the decorator of another library, use new AspectJExpressionPointcut("@annotation(Name)").',
  );
}

type Carrier = { readonly annotations?: readonly AnnotationDescription[] };

/** Looks at the nearest of `carriers` or, with `inherited`, at all of them. */
function find(carriers: readonly Carrier[], key: TypeKey, inherited: boolean): AnnotationDescription | undefined {
  return (inherited ? carriers : carriers.slice(0, 1))
    .flatMap(({ annotations = [] }) => annotations)
    .find(([each]) => each === key);
}

/** A method and those that it overrides. */
function bodiesOf(types: readonly ClassDescription[], name: string): Carrier[] {
  return types.flatMap(({ methods = [] }) => methods.filter((method) => method.name === name));
}

/** Accepts the classes that carry an annotation or, with `checkInherited`, whose superclass does. */
export class AnnotationClassFilter implements ClassFilter {
  readonly #key: TypeKey;

  constructor(
    annotation: AnnotationType,
    readonly checkInherited = false,
  ) {
    this.#key = keyOf(annotation);
  }

  matches(targetClass: Class): boolean {
    return find(descriptionsOf(targetClass), this.#key, this.checkInherited) !== undefined;
  }
}

/** Matches by an annotation on the target's class, on the method, or both. The parts of a composed one count. */
export class AnnotationMatchingPointcut extends StaticMethodMatcherPointcut {
  readonly #onClass: TypeKey | undefined;
  readonly #onMethod: TypeKey | undefined;
  readonly #inherited: boolean;

  /** `checkInherited` also looks at superclasses, and at the methods that a method overrides. */
  constructor(classAnnotation: AnnotationType, checkInherited?: boolean);
  constructor(
    classAnnotation: AnnotationType | null | undefined,
    methodAnnotation: AnnotationType,
    checkInherited?: boolean,
  );
  constructor(onClass: AnnotationType | null | undefined, second?: AnnotationType | boolean, third = false) {
    super();
    const onMethod = typeof second === "boolean" ? undefined : second;
    this.#onClass = onClass || !onMethod ? keyOf(onClass!) : undefined;
    this.#onMethod = onMethod && keyOf(onMethod);
    this.#inherited = second === true || third;
  }

  /** Every method of the classes that carry the annotation. */
  static forClassAnnotation(annotation: AnnotationType, checkInherited = false): AnnotationMatchingPointcut {
    return new AnnotationMatchingPointcut(annotation, checkInherited);
  }

  /** The methods that carry the annotation. */
  static forMethodAnnotation(annotation: AnnotationType, checkInherited = false): AnnotationMatchingPointcut {
    return new AnnotationMatchingPointcut(undefined, annotation, checkInherited);
  }

  matches(method: MethodInfo, targetClass: Class): boolean {
    const types = factsOf(method)?.types ?? descriptionsOf(targetClass);
    if (this.#onClass && !find(types, this.#onClass, this.#inherited)) return false;
    return !this.#onMethod || find(bodiesOf(types, method.name), this.#onMethod, this.#inherited) !== undefined;
  }
}

/** In a proxy's advice: the attributes of an annotation on the method, on one that it overrides, or on its class. */
export function findAnnotation<A extends AnnotationType>(
  method: Signature,
  annotation: A,
): AttributesOf<A> | undefined {
  const types = factsOf(method)?.types;
  if (!types) {
    throw new AopConfigError(
      `findAnnotation() reads the methods of proxies, but ${method.declaringType}.${method.name} is woven. ` +
        `In an aspect, bind the annotation with @annotation(name).`,
    );
  }
  const found = find([...bodiesOf(types, method.name), ...types], keyOf(annotation), true);
  return found && ((found[1] ?? {}) as AttributesOf<A>);
}
