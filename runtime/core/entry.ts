// The container's records: one entry for each registered bean, and one creation for each time that it is created.
import type { Container } from "./container.js";
import type { Stack } from "./step.js";
import type { Definition, Dependency, Property } from "./table.js";
import type { invoke } from "./user-code.js";

/** A definition as one container holds it, with its singleton. */
export interface Entry {
  readonly container: Container;
  readonly definition: Definition;
  /** The place in registration order. */
  readonly index: number;
  /** Whether `bean` holds the finished singleton. */
  ready: boolean;
  bean: unknown;
  /** Set while the singleton is in creation. */
  creation: Creation | undefined;
  /** How many instances are in creation, whatever the scope. */
  inCreation: number;
  /** The beans that this one was given, or depends on. They are destroyed after it. */
  dependencies: Iterable<Entry> | undefined;
  /** Gives the bean while it is not `ready`, in place of `getOrCreateBean`. Custom scopes and factory beans set it. */
  customGet?: (owner?: Entry, args?: readonly unknown[], dependency?: Dependency) => unknown;
  /** Creates a prototype with no `Creation`. The `prototypes` feature sets it once it knows that none is needed. */
  createDirectly: (() => unknown) | undefined;
}

/** One attempt to create a bean. */
export interface Creation {
  readonly entry: Entry;
  /** The creation that asked for this one. */
  readonly parent: Creation | undefined;
  /** Whether the parent wants this bean only to exist first, and can go on without it if the two form a cycle. */
  readonly isAhead: boolean | undefined;
  readonly hooks: readonly BeanHooks[];
  /** The bean so far. Hooks may replace it. */
  bean: unknown;
  /** What the constructor or factory returned. */
  raw: unknown;
  /** What will be injected. Hooks may replace it. */
  properties: readonly Property[] | undefined;
  /** Calls a setter of `raw`. Weaving replaces it, to leave out the setter's advice. */
  invokeSetter: typeof invoke;
  /** Whether the constructor or factory has been called. A `beforeInstantiation` hook sets it to supply `bean` itself. */
  instantiated: boolean;
  /** Whether other beans may be given an early reference, which is the bean before it is finished. */
  earlyExposure: boolean;
  ended: boolean;
  stack: Stack | undefined;
  /** The early reference, once it has been given out, and the names of the beans that hold it. */
  earlyReference?: { bean: unknown; readonly holders: string[] };
  /** Creations on other stacks that wait for this one. */
  waiters?: { readonly creation: Creation | undefined; resolve(): void; reject(error: unknown): void }[];
}

/** What it takes to destroy a bean. */
export type CreatedBean = Pick<Creation, "entry" | "raw" | "hooks">;

/** The points in a bean's creation where hooks run, in order. */
export type HookPoint =
  | "beforeInstantiation"
  | "afterInstantiation"
  | "beforePopulation"
  | "afterPopulation"
  | "beforeInitialization"
  | "afterInitialization";

/** A feature's part in creating and destroying beans. A hook may return a `Step`, which is run before going on. */
export type BeanHooks = { readonly [point in HookPoint]?: (creation: Creation) => unknown } & {
  /** Whether the hooks are for this bean. Other beans pay nothing for them. */
  readonly applies: (definition: Definition) => unknown;
  /** May give another object as the early reference. */
  readonly earlyReference?: (bean: unknown, creation: Creation) => unknown;
  /** Runs after success and after failure. If a singleton was created, `entry.ready` is set. */
  readonly afterCreation?: (creation: Creation) => void;
  /** Gives callbacks that run before the bean's own destroy methods. */
  readonly destroyCallbacks?: (created: CreatedBean) => (() => unknown)[];
};

export function newEntry(container: Container, definition: Definition, index = Infinity): Entry {
  const { instance } = definition;
  return {
    container,
    definition,
    index,
    ready: !!instance,
    bean: instance?.value,
    creation: undefined,
    inCreation: 0,
    dependencies: undefined,
    createDirectly: undefined,
  };
}

/** Has `owner` destroyed before `dependency`. */
export function registerDependency(owner: Entry, dependency: Entry): void {
  const known = owner.dependencies;
  owner.dependencies = (known instanceof Set ? known : new Set(known)).add(dependency);
}

export function isSingleton({ scope }: Definition): boolean {
  return !scope || scope === "singleton";
}

/** Whether a bean declares one of Weftly's own interfaces. */
export function declares(definition: Definition, name: string): boolean {
  return !!definition.types?.includes(`weftly#${name}`);
}
