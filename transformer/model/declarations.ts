import type { Described } from "../../runtime/data/data-type.js";
import type { Place } from "./place.js";
import type { NamedType, TypeKey, TypeRef, Variance } from "./types.js";
import type { DeclaredShape, SettingsMembers } from "./settings.js";

/** A decorator's argument, as far as the build can work it out. Constants are followed across files. */
export type Value =
  /** `text` is where a string's characters stand, when they stand in one literal without escapes. */
  | { readonly kind: "constant"; readonly value: string | number | boolean | null | undefined; readonly text?: Place }
  | { readonly kind: "array"; readonly items: readonly Value[] }
  | { readonly kind: "object"; readonly entries: readonly (readonly [string, Value])[] }
  | { readonly kind: "regex"; readonly source: string; readonly flags: string }
  /** A class or an annotation. */
  | { readonly kind: "reference"; readonly key: TypeKey }
  | { readonly kind: "dynamic"; readonly text: string };

/** One use of a decorator. Each part of a composed annotation is a use of its own, with `via` set. */
export interface AnnotationUse {
  /** `weftly#Service` for our own. */
  readonly key: TypeKey;
  readonly name: string;
  /** Ours and those made by `annotation()` are erased. Other libraries' decorators stay. */
  readonly origin: "weftly" | "user" | "foreign";
  readonly args: readonly Value[];
  readonly at: Place;
  /** The composed annotation that was written, and the indexes that lead through its parts to this one. */
  readonly via?: { readonly name: string; readonly path: readonly number[] };
  /** Set when `args` are not plain data: a static method of `owner`, keyed `Symbol.for(symbol)`, returns them. */
  readonly thunk?: { readonly owner: TypeKey; readonly symbol: string };
  /** On `@Bean`: the uses in its `annotate`. */
  readonly annotates?: readonly AnnotationUse[];
}

/** What parameters and fields have in common: a place where a value can be injected. */
export interface Slot {
  readonly name: string;
  /** Without the `| undefined` that `optional` stands for. For a rest parameter, the array. */
  readonly type: TypeRef;
  /** Has `?`, a default value or `| undefined`. */
  readonly optional: boolean;
  /** Decorators, and the type-level forms: `Qualified<>` is a `Qualifier` here, `Configured<>` a `Value`. */
  readonly annotations: readonly AnnotationUse[];
  /** With `Value`: what the text is converted to. */
  readonly setting?: DeclaredShape;
  readonly at: Place;
}

export interface Parameter extends Slot {
  readonly rest: boolean;
  /** On advice and named pointcuts: the annotation that the type names with `typeof`. */
  readonly annotationType?: TypeKey;
  /** On advice and named pointcuts: the properties of an object type, to check bound attributes against. */
  readonly properties?: readonly PropertyType[];
  /** On a constructor's or factory's parameter such as `{ mailer }: Deps = {}`: the properties that it takes out. */
  readonly destructured?: readonly PropertyType[];
  /** On a join point that declares its target's type: the members that this requires. */
  readonly targetMembers?: readonly string[];
}

export interface PropertyType {
  readonly name: string;
  readonly type: TypeRef;
  readonly optional: boolean;
}

export type Visibility = "public" | "protected" | "private";

/** A field or a set accessor. */
export interface Field extends Slot {
  readonly kind: "field" | "setter";
  readonly static: boolean;
  readonly readonly: boolean;
  readonly visibility: Visibility;
  /** The initialiser, on annotated fields. */
  readonly value?: Value;
  /** It is initialised with a function that returns a promise, but is no method. These are the members of `this` that the initialiser names. */
  readonly asyncFunctionOf?: readonly string[];
}

/** How a method hands back its result. `maybe` is `any`, `unknown`, a type parameter, or a union with a promise. */
export type ResultKind = "sync" | "promise" | "maybe" | "generator" | "async-generator";

/** A method, or a field that is initialised with a function. Overloads are one method, typed as its body is. */
export interface Method {
  /** With its `#`, for a `#private` method, whose visibility is `private`. */
  readonly name: string;
  readonly form: "method" | "field";
  readonly visibility: Visibility;
  readonly static: boolean;
  /** Abstract, or a member of an interface. */
  readonly abstract: boolean;
  /** Has the `async` keyword. */
  readonly async: boolean;
  readonly parameters: readonly Parameter[];
  readonly returns: TypeRef;
  readonly result: ResultKind;
  /** Its promise is of a class of its own, such as a lazy query, so a plain promise cannot stand for it. */
  readonly ownPromise?: boolean;
  /** It has overloads, so a declaration file lacks the signature of its body. */
  readonly overloaded?: boolean;
  /** Whatever `result` says, one of its overloads promises a plain value. */
  readonly syncOverload?: boolean;
  readonly annotations: readonly AnnotationUse[];
  readonly at: Place;
  /** With `@ConfigurationProperties`: what is filled in its result. */
  readonly settings?: SettingsMembers;
  /** On a `@Bean` method whose result has methods but no named type: the type that stands for it in pointcuts. */
  readonly shape?: NamedType;
  /** The data that it takes, as far as extensions have asked for that, under their names. */
  readonly described?: Readonly<Record<string, Described<TypeKey>>>;
  /** What the build read in the body, if it had one to read. */
  readonly body?: Body;
}

export interface Body {
  /** The number of arguments is not fixed: it has optional or rest parameters, or reads `arguments`. */
  readonly variadic: boolean;
  /** It does not use `this`, so nothing shows when it is called apart from its object, and so without advice. */
  readonly detachable?: boolean;
  /** On `@Bean` methods: names of the methods that it calls on `this` or on its own class. */
  readonly ownCalls?: readonly string[];
  /** Those of `ownCalls` that every run of the body makes. */
  readonly sureCalls?: readonly string[];
  /** On `@Bean` methods and `getObject`: the class, if every `return` is a `new` of that one class. */
  readonly constructs?: NamedType;
  /** On a `@Bean` method without a return type: what its one `return` spells out, as in `new Cache<Id>()` or `x as Port`. */
  readonly spelled?: TypeRef;
  /** On `@Bean` methods: every `return` gives one of these parameters as it is. */
  readonly passesOn?: readonly string[];
  /** Without `constructs`: the classes that some `return` makes with `new`. */
  readonly mayConstruct?: readonly TypeKey[];
  /** Without `constructs`: some `return` gives the result of a call. */
  readonly delegates?: boolean;
  /** On methods without parameters: the value, if the body only returns one. */
  readonly constant?: Value;
  /** On `selectImports`: the classes that its class names. */
  readonly offers?: readonly TypeKey[];
  /** The name by which the method can refer to its class, if there is one. */
  readonly ownClass?: string;
  /** It calls itself on `super` in a mixin, where that may be the same code again. */
  readonly stacks?: boolean;
  /** The return type was left to inference. */
  readonly inferred: boolean;
  /** On advice: its class holds copies that take the join point's parts in place of the object. */
  readonly copies?: "single" | "per-arity";
  /** It may return a promise that other code holds too, and whose rejection that code may have handled. */
  readonly keepsPromise?: boolean;
  /** On after-advice: nothing in it is written to throw, so it cannot change the method's outcome. */
  readonly onlyObserves?: boolean;
  /** It is rewritten whether or not this build advises it, so that an application can advise a library. */
  readonly prepared?: boolean;
  /** On around advice that can end without a value: whether it plainly throws the result away, or only misses a return. */
  readonly dropsResult?: "plainly" | "on-some-path";
}

/** Where emitted code finds a class. */
export type ClassSource =
  /** A class of this project: `file` exports it as `exported`, if need be because the build adds that. In a namespace, both names have dots. */
  | { readonly kind: "project"; readonly file: string; readonly exported: string; readonly local: string }
  /** A relative `specifier` starts from the project's folder. */
  | { readonly kind: "package"; readonly specifier: string; readonly path: readonly string[] }
  /** A library keeps it to itself: the function `list`, which the build added to an entry point, gives it by key. */
  | { readonly kind: "listed"; readonly specifier: string; readonly list: string }
  | { readonly kind: "global"; readonly name: string };

/** The member `from` reaches a base class's method of another name, as with `super.save()`. */
export interface SuperUse {
  readonly name: string;
  readonly from: string;
  readonly at: Place;
}

export interface Members {
  /** Absent when the class declares no constructor. */
  readonly constructorParameters?: readonly Parameter[];
  readonly fields: readonly Field[];
  readonly methods: readonly Method[];
  readonly superUses?: readonly SuperUse[];
  /** The names of its objects' get accessors. */
  readonly getters?: readonly string[];
  /** Its constructor binds its methods to the object, as auto-bind does. */
  readonly bindsMethods?: boolean;
}

/** What tells a type from its namesakes in other versions of its package. */
export interface PackageCopy {
  readonly version: string;
  /** The keys of those namesakes that have all of its members, so that their beans will do if it has none. */
  readonly substitutes: readonly TypeKey[];
}

/** A class, interface, enum, alias or annotation. Other libraries' decorators count as annotations. */
export interface TypeDeclaration {
  readonly key: TypeKey;
  readonly name: string;
  readonly kind: "class" | "interface" | "enum" | "alias" | "annotation";
  /** The folders below the source root. Empty for globals, and for packages that were not built with Weftly. */
  readonly folders: readonly string[];
  /** The npm package (`pg`, `@acme/billing`, `weftly`) or Node module (`events`), unless it is this project's. */
  readonly module?: string;
  /** `project` types are emitted by this build. `library` types come from a package built with Weftly. */
  readonly origin: "project" | "library" | "package" | "global";
  readonly abstract: boolean;
  readonly typeParameters: readonly { readonly name: string; readonly variance: Variance }[];
  /** The classes that it extends, nearest first: more than one with mixins. */
  readonly extends: readonly NamedType[];
  /** If its base is chosen at run time: what may stand in place of `extends`. */
  readonly mayExtend?: readonly (readonly NamedType[])[];
  /** It extends something that may have methods, but which the build cannot trace to any class. */
  readonly hasUnknownBase?: boolean;
  /** The other types that it declares, through `implements`, an interface's `extends` or a merged interface. */
  readonly implements: readonly NamedType[];
  /** For a package's empty interface that only gives another type of its name a second home: that type. */
  readonly restates?: NamedType;
  /** For an alias of `Readonly<T>`, `Pick<T, K>` or `Omit<T, K>`: the `T`. */
  readonly narrows?: NamedType;
  /** What an alias stands for, or the primitive behind an enum. */
  readonly target?: TypeRef;
  /** For an alias that computes its type: the other alias by which the checker knows the result, if it has one. */
  readonly inferredAs?: NamedType;
  /** It declares a call or construct signature, so its values are functions. */
  readonly callable?: boolean;
  /** Set if the program holds several versions of its package. */
  readonly copy?: PackageCopy;
  readonly annotations: readonly AnnotationUse[];
  /** For an annotation: its attributes' type, and their properties. */
  readonly attributes?: { readonly type: TypeRef; readonly properties: readonly PropertyType[] };
  /** For an annotation: code names it as a value, as a lookup does. */
  readonly isLookedUp?: boolean;
  /** Read for project and library types, their supertypes, and what factories are declared to return. */
  readonly members?: Members;
  /** With `@ConfigurationProperties`: what is filled. */
  readonly settings?: SettingsMembers;
  /** Absent when emitted code cannot name the class, as for one declared inside a function. */
  readonly source?: ClassSource;
  readonly at: Place;
}

/** Whether Weftly compiles a type, in this build or in a library's. */
export const isCompiled = ({ origin }: TypeDeclaration): boolean => origin === "project" || origin === "library";

/** A method as messages name it, such as `Orders.place`. */
export const methodLabel = ({ declaring, method }: { declaring: TypeDeclaration; method: Method }): string =>
  `${declaring.name}.${method.name}`;
