// What is done to one file, as plain data. Nodes are identified by the offset at which they end.
import type { Arity } from "../model/symbols.js";

/** A method whose body moves to a hidden sibling. */
export interface WovenMethod {
  readonly name: string;
  /** The constant that holds the sibling's key. */
  readonly body: string;
  /** An expression for its chain, if the object has one. */
  readonly chain: string;
  /** An expression for the sibling, which also works when the method is called on another object, or on none. */
  readonly unadvised: string;
  readonly variadic: boolean;
  readonly hasOptional: boolean;
  /** The keys of the annotations whose effect a call without a chain would miss. */
  readonly annotations: readonly string[];
  /** Its callers expect a promise. */
  readonly rejects: boolean;
}

/** The copies of advice that take a join point's parts. */
export interface AdviceCopies {
  readonly proceeds: boolean;
  readonly keys: readonly (readonly [Arity, string])[];
}

export interface MemberEdits {
  readonly nameEnd: number;
  woven?: WovenMethod;
  copies?: AdviceCopies;
  /** For a `#private` member: the constant that holds the key through which the container reaches it. */
  access?: { readonly key: string; readonly isMethod: boolean };
}

/** A static method that returns a decorator's arguments. */
export interface Thunk {
  readonly key: string;
  readonly decoratorEnd: number;
  /** For a part of a composed annotation, the indexes that lead to it. */
  readonly path?: readonly number[];
}

export interface ClassEdits {
  readonly key: string;
  /** Where its name ends or, if it has none, its `class` keyword. */
  readonly nameEnd: number;
  /** The namespace of `weftly/internal`, if it has woven methods or `directSuper`. */
  readonly runtime?: string;
  readonly members: readonly MemberEdits[];
  /** Its uses of these methods on `super`, outside their overrides, go through the function `directly`. */
  readonly directSuper: readonly string[];
  readonly thunks: readonly Thunk[];
  /** Static methods to add: the constant that holds the key, the returned expression's lines, and any parameter. */
  readonly statics: readonly (readonly [key: string, lines: readonly string[], parameter?: string])[];
  readonly exportAs?: string;
  /** A variable to hold the class, for wrappers that have no name by which to reach it. */
  readonly alias?: string;
  /** An expression to evaluate after its declaration. */
  readonly after?: string;
  /** The constant that holds the key of an empty method, by which its objects are told from others. */
  readonly mark?: string;
}

export interface CallEdits {
  readonly end: number;
  readonly prepend?: string;
  readonly append: readonly string[];
  readonly token?: { readonly index: number; readonly type: string; readonly alone?: boolean };
}

export interface FileEdits {
  /** Where each decorator that is erased ends. */
  readonly erased: readonly number[];
  readonly classes: readonly ClassEdits[];
  readonly calls: readonly CallEdits[];
  /** For an entry point of a library: the function that gives its classes by key. */
  readonly classList?: string;
  /** Function declarations to add at the end, such as those that bind a bean's chains. */
  readonly functions: readonly string[];
  /** Specifier and namespace, sorted. */
  readonly imports: readonly (readonly [string, string])[];
  /** A symbol's name and its constant. */
  readonly symbols: readonly (readonly [string, string])[];
  /** Names that are free in the whole file, for the locals of added code. */
  readonly locals: Readonly<Record<"chain" | "next" | "site" | "target" | "args" | "rest" | "arg", string>>;
}
