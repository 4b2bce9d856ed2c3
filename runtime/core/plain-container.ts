import type { Container } from "./container.js";
import type { ContextOptions } from "./context.js";
import type { BeanHooks, Entry, Finished } from "./entry.js";
import { ContextStateError } from "./errors.js";
import { refuse } from "./need.js";
import { Registry } from "./registry.js";
import type { Definition, Dependency, Table, TypeKey } from "./table.js";

/**
 * The points in a context's life where features run, in order. A hook may return a promise or a `Step`.
 * - `configure`: nothing is registered and no guard has run. Change `definitions`, and load settings.
 * - `register`: the definitions are registered, but for those with late guards. Add more.
 * - `registered`: all are in. Replace or remove some.
 * - `postProcess`, `prepare`: factory post-processors run, then bean post-processors are made.
 * - `created`: the eager singletons exist. After it, held events are delivered.
 * - `initialized`, `start`: then `ContextRefreshedEvent` is published.
 * - `stop`, `closed`: before and after singletons are destroyed. Both run after a failed start too.
 */
export type Phase =
  | "configure"
  | "register"
  | "registered"
  | "postProcess"
  | "prepare"
  | "created"
  | "initialized"
  | "start"
  | "stop"
  | "closed";

/** The part of a container that is enough when every bean is a singleton that needs only its constructor called. */
export class PlainContainer extends Registry {
  state: "new" | "starting" | "running" | "closing" | "closed" = "new";
  /** What will be registered after the `configure` phase. */
  definitions: Definition[];
  /** Takes each of `definitions` in. The `admission` feature replaces it. */
  admit = (definition: Definition): void => void this.register(definition);
  /** Whether a bean that is not lazy is made at start-up. */
  eager: (entry: Entry) => boolean = () => true;
  readonly hooks: BeanHooks[] = [];
  readonly phases: [Phase, () => unknown][] = [];
  /** What a plain dependency on these types is given, in place of a bean. */
  readonly builtIns = new Map<TypeKey, (owner?: Entry) => unknown>();
  /** Singletons to destroy, in the order that they were finished. */
  readonly finished: Finished[] = [];
  readonly disposed = new WeakSet<object>();
  /** What went wrong while closing. */
  readonly failures: [where: string, error: unknown][] = [];
  /** Whether no more singletons may be made. */
  halted = false;
  /** Whether user code may hold a way to call this container. */
  reachable = false;
  /** Whether starting is over, and closing has not begun. */
  settled = false;
  starting?: Promise<void>;
  closing?: Promise<void>;
  /** Set by the `announcements` feature. Each gives a step. */
  announce?: { refreshed(): unknown; closed(): unknown };

  constructor(
    readonly table: Table,
    readonly options: ContextOptions,
    parent?: Container,
  ) {
    super(parent);
    this.definitions = [...table.beans];
    this.overriding = options.allowBeanDefinitionOverriding ?? table.allowBeanDefinitionOverriding ?? false;
  }

  /** The bean for a plain dependency that leaves no choice. */
  onlyFor(wanted: Dependency): Entry | undefined {
    const { type } = wanted;
    if (!type || wanted.resolve || (wanted.qualifier ?? wanted.bean) !== undefined || this.builtIns.has(type)) return;
    const all = this.ofType(wanted);
    return all.length === 1 && all[0]!.definition.autowireCandidate !== false ? all[0] : undefined;
  }

  /** A bean that is not ready, or a `Step` that gives it. A plain one is always ready, until it is destroyed. */
  obtain(entry: Entry, _args?: readonly unknown[]): unknown {
    return refuse(entry);
  }

  /** The singletons in the order to destroy them, or a `Step` that gives that. Each plain one finished after its needs. */
  takeFinished(): unknown {
    return this.finished.splice(0).reverse();
  }

  /** Lets go of everything, so that whoever still holds the context holds no beans through it. */
  clear(): void {
    for (const entry of this.entries.values()) Object.assign(entry, { ready: false, bean: undefined, make: undefined });
    this.entries.clear();
    this.changed();
  }

  /** Throws unless beans can be asked for. */
  open(): this {
    if (this.state === "new") throw new ContextStateError("The context has not started. Await refresh() first.");
    if (this.state === "closed") throw new ContextStateError("The context is closed.");
    return this;
  }
}
