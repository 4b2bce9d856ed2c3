import type { AnnotationRead, Binding, Miss, Shadow } from "../model/advice.js";
import type { Parameter } from "../model/declarations.js";
import type { TypeIndex } from "../model/type-index.js";
import type { NamedType, TypeRef } from "../model/types.js";
import type { Source } from "./source.js";
import type { PointcutSyntax, Span } from "./syntax.js";
import type { Verdict } from "./verdict.js";

/** A part of a pointcut, with its names resolved. */
export interface Matcher {
  /** Notes in `bound` what the advice's parameters are given. */
  readonly test: (shadow: Shadow, bound: Map<string, Binding>) => Verdict;
  /** Why a shadow fails `test`. Only asked about one that does. */
  readonly explain: (shadow: Shadow) => Miss[];
  readonly binds?: readonly Bind[];
  /** It may leave a test for each call. */
  readonly dynamic?: boolean;
}

/** A parameter that a designator binds. */
export interface Bind {
  readonly name: string;
  /** Where the value comes from: `argument 0`, `target` or a designator such as `@within`. */
  readonly from: string;
  readonly source: Source;
  readonly span: Span;
}

/** A name that the expression may bind. */
export interface Formal {
  /** The advice's parameter that gets the value. Absent when a named pointcut was given `*` or a type for it. */
  readonly name?: string;
  /** The parameter, and those it is passed on to from a named pointcut. The value must suit them all. */
  readonly parameters: readonly Parameter[];
  readonly types: readonly TypeRef[];
}

/** What an expression is read in. */
export interface Scope {
  readonly types: TypeIndex;
  readonly source: Source;
  readonly formals: ReadonlyMap<string, Formal>;
  /** The class whose named pointcuts need no qualifier. For inherited advice, the concrete aspect. */
  readonly owner?: NamedType;
  /** The named pointcuts that led here. */
  readonly trail: readonly string[];
  readonly depth: number;
  /** It stands under an odd number of `!`. */
  readonly negated?: boolean;
  /** Shared by the whole pointcut. */
  readonly whole: {
    readonly source: Source;
    readonly rule: boolean;
    readonly reads: AnnotationRead[];
    expanded: number;
  };
  readonly compile: (syntax: PointcutSyntax, scope: Scope) => Matcher;
}

export function bindsOf(formal: Formal | undefined, from: string, source: Source, span: Span): Bind[] {
  return formal?.name === undefined ? [] : [{ name: formal.name, from, source, span }];
}

/** A miss on a name costs less, the more of the pattern's pairs of letters the name has. */
export function nameMiss(reason: string, pattern: string, name: string): Miss {
  const pairs = [...pattern.toLowerCase().matchAll(/(?=([\p{L}\p{N}]{2}))/gu)].map(([, pair]) => pair!);
  const shared = pairs.filter((pair) => name.toLowerCase().includes(pair)).length;
  return { reason, distance: 2 - (1.5 * shared) / Math.max(1, pairs.length) };
}
