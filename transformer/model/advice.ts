import type { AnnotationUse, Method, Parameter, TypeDeclaration } from "./declarations.js";
import { annotationsOfClass, annotationsOfMethod, type Declaring } from "./inherited-annotations.js";
import type { Place } from "./place.js";
import type { TypeIndex } from "./type-index.js";
import type { NamedType, TypeKey } from "./types.js";

export const JOIN_POINTS = ["weftly#JoinPoint", "weftly#ProceedingJoinPoint", "weftly#MethodInvocation"];

export function isJoinPoint({ type }: Parameter): boolean {
  return type.kind === "named" && JOIN_POINTS.includes(type.key);
}

/** A pointcut's text, and where it is written. */
export interface PointcutSource {
  readonly expression: string;
  /** The decorator, or the XML attribute. */
  readonly at: Place;
  /** Where the characters themselves stand, if they stand in one piece. */
  readonly text?: Place;
}

/** A method body that advice could apply to. */
export interface Shadow {
  readonly method: Method;
  /** The type that holds the body, with the type arguments that the bean gives it. */
  readonly declaring: Declaring;
  /** Absent when asking about a method apart from any bean, as near misses and `@DeclareError` do. */
  readonly bean?: {
    /** The bean's own type first, then the interfaces that were introduced into it. */
    readonly types: readonly NamedType[];
    /** Its name and aliases. */
    readonly names: readonly string[];
  };
}

/** A value of one call. A negative `index` counts from the last argument. */
export type CallValue =
  | { readonly kind: "argument"; readonly index: number }
  | { readonly kind: "target" }
  | { readonly kind: "result" }
  | { readonly kind: "error" };

/** What an advice parameter is given. */
export type Binding =
  CallValue | { readonly kind: "join-point" } | { readonly kind: "annotation"; readonly use: AnnotationUse };

/** What the declared types leave to be decided in each call. */
export type Test =
  | { readonly kind: "and" | "or"; readonly operands: readonly Test[] }
  | { readonly kind: "not"; readonly operand: Test }
  /** The class has a `source`. */
  | { readonly kind: "instanceof"; readonly value: CallValue; readonly class: TypeKey }
  | { readonly kind: "typeof"; readonly value: CallValue; readonly name: string }
  | { readonly kind: "equals"; readonly value: CallValue; readonly literal: string }
  | { readonly kind: "is-array"; readonly value: CallValue }
  /** The number of arguments, for methods with optional or rest parameters. */
  | { readonly kind: "count"; readonly atLeast: number; readonly atMost?: number };

/** How one advice applies to one shadow. */
export interface Match {
  /** One for each parameter of the advice method. A join point, if it takes one, is the first. */
  readonly bindings: readonly Binding[];
  /** From the pointcut. It reads arguments and the target. */
  readonly test?: Test;
  /** From the type of the `returning` or `throwing` parameter. */
  readonly outcomeTest?: Test;
}

/** One reason why a pointcut does not match a method. */
export interface Miss {
  /** Reads on from the method's name: `it is not public`. */
  readonly reason: string;
  /** From 0.5, for what looks like a slip, to 2, for no likeness at all. */
  readonly distance: number;
}

export interface AnnotationRead {
  readonly key: TypeKey;
  readonly on: "method" | "class";
  /** It stands under `!`, so the annotation keeps advice away. */
  readonly negated?: boolean;
}

/** Of the annotations that a matching pointcut looks for, those that a method or its classes have. */
export function selectingReads(
  types: TypeIndex,
  reads: readonly AnnotationRead[],
  shadow: Shadow,
): readonly AnnotationRead[] {
  if (reads.length === 0) return reads;
  const { method, declaring, bean } = shadow;
  const usesOn = (on: AnnotationRead["on"]): readonly AnnotationUse[] =>
    on === "method"
      ? annotationsOfMethod(types, declaring, method)
      : [declaring, ...(bean?.types.slice(0, 1) ?? [])].flatMap((type) => annotationsOfClass(types, type));
  return reads.filter(({ key, on, negated }) => !negated && usesOn(on).some((use) => use.key === key));
}

export type AdviceKind = "around" | "before" | "after" | "afterReturning" | "afterThrowing";

/** One piece of advice as it is declared: by a decorator or in a bean file. */
export interface AdviceDeclaration {
  readonly kind: AdviceKind;
  readonly source: PointcutSource;
  /** The concrete aspect. */
  readonly aspect: NamedType;
  /** The method whose parameter names the pointcut uses, and its class. */
  readonly declared: { readonly method: Method; readonly declaring: NamedType };
  /** The override that runs, if there is one. */
  readonly runs?: { readonly method: Method; readonly declaring: NamedType };
  /** The parameter that `returning` or `throwing` names. */
  readonly outcome?: string;
  /** The method is the `invoke` of a `MethodInterceptor`, which takes the invocation and binds nothing. */
  readonly intercepts?: boolean;
}

/** One advice method of an aspect, or the `invoke` of an advisor. */
export interface Advice {
  readonly kind: AdviceKind;
  /** The method that runs: the override, if the aspect's class has one. */
  readonly method: Method;
  /** The type that holds `method`. */
  readonly declaring: TypeDeclaration;
  /** The pointcut as written. */
  readonly expression: string;
  readonly at: Place;
  /** The annotations that its designators look for, and where. */
  readonly reads: readonly AnnotationRead[];
  readonly declaration: AdviceDeclaration;
}

/** One `@DeclareParents`. */
export interface ParentDeclaration {
  readonly parent: NamedType;
  readonly implementation: TypeDeclaration;
  readonly at: Place;
  /** The type pattern of the beans that get it. */
  readonly pattern: string;
}

/** All that an aspect class, or an advisor, declares, its superclasses included. */
export interface Aspect {
  /** Outermost first: around, before, after, afterReturning, afterThrowing; then by method name. */
  readonly advice: readonly Advice[];
  readonly parents: readonly ParentDeclaration[];
  /** The class that declares it with decorators, which may also declare errors and warnings. */
  readonly type?: NamedType;
}
