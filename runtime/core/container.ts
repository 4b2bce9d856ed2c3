import { createEnvironment, type Environment } from "../environment/environment.js";
import type { Context, ContextOptions } from "./context.js";
import type { BeanHooks, Entry, Finished } from "./entry.js";
import { ContextStateError } from "./errors.js";
import type { BeanScope } from "./interfaces.js";
import { need } from "./need.js";
import { Registry } from "./registry.js";
import { later, now } from "./step.js";
import type { Definition, Dependency, Feature, Table, TypeKey } from "./table.js";
import type { DefinitionRegistry } from "../features/registration.js";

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

/** An event, and the keys of the types that the build found for it. */
export type Published = readonly [event: unknown, types?: readonly TypeKey[]];

/** The inside of a context, for one run from refresh to close. Features and emitted code work on it. */
export class Container extends Registry {
  state: "new" | "starting" | "running" | "closing" | "closed" = "new";
  environment: Environment;
  /** What will be registered after the `configure` phase. */
  definitions: Definition[];
  circular: boolean;
  /** Whether a bean that is not lazy is made at start-up. */
  eager: (entry: Entry) => boolean = () => true;
  readonly hooks: BeanHooks[] = [];
  readonly phases: [Phase, () => unknown][] = [];
  /** What a plain dependency on these types is given, in place of a bean. */
  readonly builtIns = new Map<TypeKey, (owner?: Entry) => unknown>();
  readonly scopes: Map<string, BeanScope>;
  /** Each is called with each event, and may return a `Step`. */
  readonly listeners: ((...published: Published) => unknown)[] = [];
  /** Events that wait for the listeners to exist. */
  held?: Published[] = [];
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
  /** How many creations are under way. */
  busy = 0;
  onIdle?: () => void;
  starting?: Promise<void>;
  closing?: Promise<void>;
  /** Set by the `registration` feature. */
  registry?: DefinitionRegistry;
  /** Set by the `lifecycle` feature. */
  lifecycle?: { start(): unknown; stop(): unknown };
  readonly #features = new Set<Feature>();

  constructor(
    readonly context: Context,
    readonly table: Table,
    readonly options: ContextOptions,
    parent?: Container,
  ) {
    super(parent);
    this.environment = createEnvironment(options, parent?.environment);
    this.definitions = [...table.beans];
    this.overriding = options.allowBeanDefinitionOverriding ?? table.allowBeanDefinitionOverriding ?? false;
    this.circular = options.allowCircularReferences ?? table.allowCircularReferences ?? true;
    this.scopes = new Map(Object.entries(options.scopes ?? {}));
    for (const name of CONTEXT_TYPES) this.builtIns.set(`weftly#${name}`, () => ((this.reachable = true), context));
    this.builtIns.set("weftly#Environment", () => this.environment);
  }

  /** Installs a feature, once however often it is named. */
  use(feature: Feature): void {
    if (this.#features.has(feature)) return;
    this.#features.add(feature);
    feature(this);
  }

  on(phase: Phase, hook: () => unknown): void {
    this.phases.push([phase, hook]);
  }

  /** A dependency's value, or a `Step` that gives it. */
  resolve(dependency: Dependency, owner?: Entry, args?: readonly unknown[]): unknown {
    if (dependency.resolve) return dependency.resolve(this, owner, args);
    const builtIn = this.builtIns.get(dependency.type!);
    if (builtIn && dependency.bean === undefined && dependency.qualifier === undefined) return builtIn(owner);
    const entry = this.select(dependency, owner);
    return entry && need(entry, owner, args);
  }

  /** The bean for a plain dependency that leaves no choice. */
  onlyFor(wanted: Dependency): Entry | undefined {
    const { type } = wanted;
    if (!type || wanted.resolve || (wanted.qualifier ?? wanted.bean) !== undefined || this.builtIns.has(type)) return;
    const all = this.ofType(wanted);
    return all.length === 1 && all[0]!.definition.autowireCandidate !== false ? all[0] : undefined;
  }

  /** A dependency's value, at once. `owner` is destroyed before the bean that is found. */
  get<T = unknown>(dependency: Dependency, owner?: Entry, args: readonly unknown[] = []): T {
    return now(this.open().resolve(dependency, owner, args)) as T;
  }

  getAsync<T = unknown>(dependency: Dependency, owner?: Entry, args: readonly unknown[] = []): Promise<T> {
    return later(() => this.open().resolve(dependency, owner, args));
  }

  /** Throws unless beans can be asked for. */
  open(): this {
    if (this.state === "new") throw new ContextStateError("The context has not started. Await refresh() first.");
    if (this.state === "closed") throw new ContextStateError("The context is closed.");
    return this;
  }

  release(): void {
    if (!--this.busy) this.onIdle?.();
  }
}

/** The types under which a context injects itself. */
export const CONTEXT_TYPES = ["ApplicationContext", "BeanFactory", "ApplicationEventPublisher"];
