// A parsed pointcut. Nothing here is resolved yet.

/** Offsets in the expression. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The `..` of a name or a parameter list: any number of folders, or of parameters. */
export const ANY = "..";

/** A dotted name. Each part is `..` or a name that may hold `*`. */
export interface NameSyntax extends Span {
  readonly parts: readonly string[];
}

/** `@A`, `!@A` or `@(A || B)`. */
export interface AnnotationSyntax extends Span {
  readonly negated: boolean;
  readonly type: TypeSyntax;
}

export interface NamedTypeSyntax extends Span {
  readonly kind: "name";
  readonly name: NameSyntax;
  readonly args?: readonly TypeSyntax[];
  /** Ends in `+`. */
  readonly subtypes: boolean;
}

export type TypeSyntax =
  | NamedTypeSyntax
  | (Span &
      (
        | { readonly kind: "literal"; readonly value: string }
        | { readonly kind: "array"; readonly element: TypeSyntax }
        | { readonly kind: "not"; readonly operand: TypeSyntax }
        /** `or` is a choice between patterns (`||`); `union` is one pattern for a union type (`|`). */
        | { readonly kind: "and" | "or" | "union"; readonly operands: readonly TypeSyntax[] }
        | { readonly kind: "annotated"; readonly annotations: readonly AnnotationSyntax[]; readonly type: TypeSyntax }
      ));

export interface ParameterSyntax {
  readonly type: TypeSyntax;
  /** On the parameter itself, not on its type. */
  readonly annotations: readonly AnnotationSyntax[];
  readonly form?: "optional" | "rest";
}

export type Modifier = "public" | "protected" | "private" | "static" | "abstract" | "async";

export interface ExecutionSyntax extends Span {
  readonly kind: "execution";
  readonly annotations: readonly AnnotationSyntax[];
  readonly modifiers: readonly { readonly name: Modifier; readonly negated: boolean }[];
  readonly returns: TypeSyntax;
  readonly declaring?: TypeSyntax;
  readonly name: string;
  readonly parameters: readonly (ParameterSyntax | typeof ANY)[];
  readonly parameterList: Span;
}

export interface TypeDesignatorSyntax<Kind extends string> extends Span {
  readonly kind: Kind;
  readonly type: TypeSyntax;
}

export interface ArgsSyntax extends Span {
  readonly kind: "args";
  readonly items: readonly (TypeSyntax | typeof ANY)[];
}

export interface AnnotationDesignatorSyntax extends Span {
  readonly kind: "@annotation" | "@within" | "@target" | "@this";
  readonly name: NameSyntax;
}

export interface BeanSyntax extends Span {
  readonly kind: "bean";
  readonly pattern: string;
}

/** A use of a named pointcut. */
export interface ReferenceSyntax extends Span {
  readonly kind: "reference";
  readonly name: NameSyntax;
  readonly args: readonly TypeSyntax[];
}

export interface JunctionSyntax extends Span {
  readonly kind: "and" | "or";
  readonly operands: readonly PointcutSyntax[];
}

export interface NotSyntax extends Span {
  readonly kind: "not";
  readonly operand: PointcutSyntax;
}

export type PointcutSyntax =
  | JunctionSyntax
  | NotSyntax
  | ExecutionSyntax
  | TypeDesignatorSyntax<"within">
  | TypeDesignatorSyntax<"this" | "target">
  | ArgsSyntax
  | AnnotationDesignatorSyntax
  | BeanSyntax
  | ReferenceSyntax;

export function isWild(name: NameSyntax): boolean {
  return name.parts.some((part) => part === ANY || part.includes("*"));
}

/** The name, if the pattern is only one word: it may then be a parameter's. */
export function soleName(type: TypeSyntax): string | undefined {
  const plain = type.kind === "name" && !type.args && !type.subtypes && type.name.parts.length === 1;
  return plain ? type.name.parts[0] : undefined;
}
