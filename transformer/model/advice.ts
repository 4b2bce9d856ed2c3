import type { AnnotationUse, Method, TypeDeclaration } from "./declarations.js";
import type { Place } from "./place.js";
import type { NamedType, TypeKey } from "./types.js";

export const JOIN_POINTS = ["weftly#JoinPoint", "weftly#ProceedingJoinPoint", "weftly#MethodInvocation"];

/** A method body that advice could apply to. */
export interface Shadow {
  readonly method: Method;
  /** The type that holds the body, with the type arguments that the bean gives it. */
  readonly declaring: NamedType;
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
}

export type AdviceKind = "around" | "before" | "after" | "afterReturning" | "afterThrowing";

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
  readonly match: (shadow: Shadow) => Match | undefined;
  /** Why `match` gives nothing. Empty if it does match. */
  readonly explain: (shadow: Shadow) => readonly Miss[];
}

/** One `@DeclareParents`. */
export interface ParentDeclaration {
  readonly parent: NamedType;
  readonly implementation: TypeDeclaration;
  readonly at: Place;
  readonly appliesTo: (type: NamedType) => boolean;
}

/** One `@DeclareError` or `@DeclareWarning`. */
export interface RuleDeclaration {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly at: Place;
  readonly matches: (shadow: Shadow) => boolean;
}

/** All that an aspect class, or an advisor, declares, its superclasses included. */
export interface Aspect {
  /** Outermost first: around, before, after, afterReturning, afterThrowing; then by method name. */
  readonly advice: readonly Advice[];
  readonly parents: readonly ParentDeclaration[];
  readonly rules: readonly RuleDeclaration[];
}
