// The container's records: one entry for each registered bean, one creation for each time that it is made.
import type { Container } from "./container.js";
import type { Definition, Property } from "./table.js";

/** A definition as one container holds it. */
export interface Entry {
  readonly container: Container;
  readonly definition: Definition;
  /** The place in registration order. */
  readonly index: number;
  /** Whether `bean` holds the finished singleton. */
  ready: boolean;
  bean: unknown;
  /** The singleton's creation, while it is under way. */
  creation: Creation | undefined;
  /** How many creations are under way. */
  active: number;
  /** What the bean was given, or depends on. Those are destroyed after it. Add to it with `addNeed`. */
  needs: Set<Entry> | readonly Entry[] | undefined;
  /** Takes the place of `need` while the bean is not ready: custom scopes and factory products. */
  obtain?: (owner?: Entry, args?: readonly unknown[]) => unknown;
  /** Makes a prototype with no bookkeeping, once it is known to need none. */
  make: (() => unknown) | undefined;
}

/** One attempt to make a bean. */
export interface Creation {
  readonly entry: Entry;
  /** The creation that asked for this one. */
  readonly parent: Creation | undefined;
  /** Made ahead of its parent for the sake of order only, so a cycle through it can be broken. */
  readonly soft: boolean | undefined;
  readonly hooks: readonly BeanHooks[];
  /** The bean so far. Hooks may replace it. */
  bean: unknown;
  /** What the constructor or factory returned. */
  raw: unknown;
  /** What will be injected. Hooks may replace it. */
  properties: readonly Property[] | undefined;
  /** Set once the constructor or factory has been called. A `preparing` hook that sets it supplies `bean` itself. */
  made: boolean;
  /** Whether a cycle may be given the unfinished bean. */
  exposed: boolean;
  ended: boolean;
  /** Identifies the stack of steps that it runs on. */
  task: unknown;
  /** The reference that a cycle was given, and who holds it. */
  early?: { bean: unknown; readonly holders: string[] };
  /** Creations on other stacks that wait for this one. */
  waiters?: { readonly creation: Creation | undefined; resolve(): void; reject(error: unknown): void }[];
}

/** A finished bean that has to be destroyed. */
export type Finished = Pick<Creation, "entry" | "raw" | "hooks">;

/** The moments in a bean's making, in order. */
export type Moment = "preparing" | "constructed" | "injecting" | "injected" | "initializing" | "initialized";

/** A feature's part in making beans. A hook may return a `Step`, which is run before going on. */
export type BeanHooks = { readonly [moment in Moment]?: (creation: Creation) => unknown } & {
  /** Beans that this refuses pay nothing for the hooks. */
  readonly applies: (definition: Definition) => unknown;
  /** Gives the reference that a cycle sees. */
  readonly early?: (bean: unknown, creation: Creation) => unknown;
  /** The creation is over, either way. If it made a singleton, `entry.ready` is set. */
  readonly ended?: (creation: Creation) => void;
  readonly destroying?: (finished: Finished) => unknown;
};

export const NO_HOOKS: readonly BeanHooks[] = [];

export function newEntry(container: Container, definition: Definition, index = Infinity): Entry {
  const { instance } = definition;
  const bean = instance?.value;
  return {
    container,
    definition,
    index,
    ready: !!instance,
    bean,
    creation: undefined,
    active: 0,
    needs: undefined,
    make: undefined,
  };
}

/** A plain bean's needs start as an array, which takes a quarter of a set's memory. */
export function addNeed(owner: Entry, needed: Entry): void {
  if (!(owner.needs instanceof Set)) owner.needs = new Set(owner.needs);
  owner.needs.add(needed);
}

export function isSingleton({ scope }: Definition): boolean {
  return !scope || scope === "singleton";
}

/** Whether a bean declares one of Weftly's own interfaces. */
export function declares(definition: Definition, name: string): boolean {
  return !!definition.types?.includes(`weftly#${name}`);
}

/** Whether a bean shows in lists of names. The `&name` side of a factory does not. */
export function isListed({ definition }: Entry): boolean {
  return !definition.inner && !definition.product;
}
