// What the build emits and the container reads. Compiled libraries depend on it: see FORMAT.
import type { Container } from "./container.js";
import type { Entry } from "./entry.js";

/** The version of emitted tables and of library metadata. Every released version keeps loading. */
export const FORMAT = 1;

/** The static method, added to a root by the build, that returns its `Table`. It is given a function that makes short rows. */
export const TABLE: unique symbol = Symbol.for("weftly.table");

/**
 * A type's identity: `package/file#Name`, then any type arguments, as in `shop/store#Store<shop/order#Order>`.
 * Weftly's own types are `weftly#Name`, globals are `#Name`, and primitives are their keyword.
 */
export type TypeKey = string;

/** A class, abstract or not. */
export type Class<T = unknown> = abstract new (...args: never[]) => T;

/**
 * What the build passes in place of a type argument: `getBean<Mailer>()` becomes `getBean({ type: "..." })`.
 * A class from a package, which tables do not import, becomes `{ type: "...", class: Pool }`.
 */
export interface TypeToken {
  readonly type: TypeKey;
  readonly class?: Class;
}

/** One value that a bean is given. Kinds other than "one bean" come from functions in `weftly/internal`. */
export interface Dependency {
  readonly type?: TypeKey;
  /** The parameter's or field's name: the last tie-break, and part of error messages. */
  readonly name?: string;
  /** Keeps the candidates that have this name, alias or qualifier. */
  readonly qualifier?: string;
  /** Exactly this bean (or `&factory`), whatever `type` says. */
  readonly bean?: string;
  /** With no candidate, a parameter gets `undefined` and a field or setter is left alone. */
  readonly optional?: boolean;
  /** Beans that are instances of this class are candidates too. Only lookups have it. */
  readonly class?: Class;
  /**
   * Makes this a dependency on something else than one bean, such as a list or a setting. It returns the value, or a `Step` that gives it.
   * `args` is there, though perhaps empty, when user code is asking rather than a bean being injected.
   */
  readonly resolve?: (container: Container, owner?: Entry, args?: readonly unknown[]) => unknown;
}

/** A field or accessor that is assigned `value`, or a method that is called with `args`. */
export type Property =
  | {
      readonly member: PropertyKey;
      readonly value: Dependency;
      /** Sets the value in place of a plain assignment. */
      readonly assign?: (bean: never, value: never) => void;
    }
  | {
      readonly member: PropertyKey;
      readonly args: readonly Dependency[];
      /** Leaves the method alone if any argument is missing, not only if all are. */
      readonly optional?: boolean;
    };

/** A method of the bean that takes events. */
export interface Listener {
  readonly member: PropertyKey;
  /** Classes match by `instanceof`; keys match the types that the build found at the `publishEvent` call. */
  readonly events: readonly (Class | TypeKey)[];
  readonly order?: number;
  /** The keys of the events that the method returns, which are published in turn. */
  readonly returns?: readonly TypeKey[];
  /** Decides when the method runs, for listeners that wait for a transaction. */
  readonly deliver?: (call: () => unknown) => unknown;
  /** The method runs in the background and reports its own failures, so the publisher does not wait for it. */
  readonly async?: boolean;
  /** Another feature stores its events and calls it later, so the publisher does not call it. */
  readonly stored?: boolean;
}

/** One step of an advice chain: the bean, then the method's arguments. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- arguments of the user's methods
export type Link = (target: any, ...args: any[]) => any;

/** A bean's advice chains, bound to one context's aspects. */
export interface Chains {
  /** For each rewritten class in the bean's hierarchy: the symbol that its methods read, and what they find there. */
  readonly inPlace?: readonly (readonly [link: symbol, chains: object])[];
  /** For methods that the build could not rewrite: given the original method as a link, the whole chain. */
  readonly outside?: readonly (readonly [method: string, chain: (body: Link) => Link])[];
}

/** An interface that `@DeclareParents` adds: `members` delegate to one `new type()` for each bean. */
export interface Introduction {
  readonly aspect: string;
  readonly type: Class;
  readonly members: readonly string[];
}

/** How a bean is advised. */
export interface Weave {
  /** For a factory whose product's class is not known: applies only if `when in bean`. The first that applies wins. */
  readonly when?: symbol;
  /** Names of the aspect and advisor beans that `chains` takes. */
  readonly aspects: readonly string[];
  /** An aspect that is inactive, switched off or not ready yet is passed as `undefined`, and its advice is left out. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the user's aspects
  readonly chains: (container: Container, ...aspects: any[]) => Chains;
  readonly introductions?: readonly Introduction[];
  /** Methods that run without their advice when the container calls them as setters. */
  readonly setters?: readonly string[];
}

/** Decides, when the context starts, whether a definition is registered. */
export interface Guard {
  (container: Container, definition: Definition): boolean;
  /** The condition as the user wrote it, for messages. */
  readonly text?: string;
  /** Decided after all other definitions are registered. */
  readonly late?: boolean;
  /** For a late guard: it may come to hold when another late definition is registered. */
  readonly needsBean?: boolean;
}

/** One row of a table. An optional part that reads further fields declares them in its own file. */
export interface Definition {
  name: string;
  aliases?: readonly string[];
  /** The class to construct or, with `factory`, the class that its result is declared as. */
  type?: Class;
  /** Every key that the bean fits, worked out by the build. */
  types?: readonly TypeKey[];
  /** Those of `types` that it fits only because its own type arguments are left open. */
  genericTypes?: readonly TypeKey[];
  /** Abstract classes that it implements without extending them. A lookup by such a class finds it. */
  implements?: readonly Class[];
  /** A method of another bean, or a static method, that makes the bean. An `async` one is awaited; a `maybeAsync` one if it returns a promise proper. */
  factory?: {
    readonly bean?: string;
    readonly type?: Class;
    readonly method: PropertyKey;
    readonly async?: boolean;
    readonly maybeAsync?: boolean;
  };
  /** Makes the bean from `args`, in place of `type` and `factory`. Only an `async` one is awaited. */
  supplier?: { readonly get: (...args: never[]) => unknown; readonly async?: boolean };
  /** A finished object. It gets no injection, advice, post-processing or callbacks, and is not destroyed. */
  instance?: { readonly value: unknown };
  /** For prototypes: a factory of their own, which the engine can optimise apart from all others. */
  maker?: (...args: (() => unknown)[]) => () => unknown;
  /** Arguments of the constructor or factory method. */
  args?: readonly Dependency[];
  properties?: readonly Property[];
  /** Callbacks in running order, without repeats: `@PostConstruct`, `afterPropertiesSet`, the named init method. */
  init?: readonly PropertyKey[];
  /** Likewise `@PreDestroy`, `destroy`, the named destroy method. With none, the bean's dispose symbol is used. */
  destroy?: readonly PropertyKey[];
  /** `false` leaves the bean's dispose symbol unused. */
  disposes?: boolean;
  /** `"singleton"` when absent. */
  scope?: string;
  /**
   * For a custom scope: beans of other scopes are given a stand-in that finds the current instance on each use.
   * A word says that the stand-in must be a function or an array.
   */
  proxy?: boolean | "function" | "array";
  lazy?: boolean;
  /** A template in a bean file: it has a name, but is never made and fits no type. */
  abstract?: boolean;
  /** Reached only by its name: in no list of beans, and made only on demand. */
  inner?: boolean;
  /** What a `FactoryBean` makes, or another bean under a second name: post-processed after initialisation, but given no callbacks. */
  bare?: boolean;
  /** On an aspect: it is a bean as usual, but its advice is left out. Tests set it. */
  muted?: boolean;
  /** The name of an aspect. This row is no bean: it applies more of that aspect's advice, under conditions of its own. */
  standsFor?: string;
  /** For a bean that is registered at run time: which of a table's `templates` holds its chains. */
  template?: string;
  attributes?: Readonly<Record<string, unknown>>;
  primary?: boolean;
  fallback?: boolean;
  /** `false` keeps the bean out of injection by type. */
  autowireCandidate?: boolean;
  qualifiers?: readonly string[];
  /** From `@Order`. A bean that fits `weftly#Ordered` is asked instead. */
  order?: number;
  dependsOn?: readonly string[];
  /** Singletons that the bean's code looks up: made first and destroyed later, unless absent or already being made. */
  uses?: readonly string[];
  when?: readonly Guard[];
  /** Declared with `@Provided`: it must be registered, or found in a parent, before beans are made. */
  provided?: boolean | "optional";
  /** Marks a `FactoryBean`, and describes what it makes. `weave` then applies to the factory, this one to products. */
  product?: {
    readonly type?: Class;
    readonly types: readonly TypeKey[];
    readonly async?: boolean;
    readonly weave?: readonly Weave[];
  };
  listeners?: readonly Listener[];
  /** Keys of the annotations on the class or factory method, composed ones included. */
  annotations?: readonly TypeKey[];
  weave?: readonly Weave[];
  /** Where the bean is defined, as `src/file.ts:line:column`. */
  at?: string;
}

/** An optional ability of the container. A table lists only those that its beans need, so bundlers drop the rest. */
export type Feature = (container: Container) => void;

/** Everything that the build worked out for one root. */
export interface Table {
  readonly format: number;
  readonly features?: readonly Feature[];
  readonly allowBeanDefinitionOverriding?: boolean;
  readonly allowCircularReferences?: boolean;
  /** In registration order. Guarded definitions may share a name. */
  readonly beans: readonly Definition[];
  /** The chains of beans that calls may register at run time. */
  readonly templates?: readonly Pick<Definition, "template" | "weave" | "product">[];
}
