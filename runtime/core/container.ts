// To read the core, start here. Then follow a bean: registry.ts finds its entry, get-bean.ts and create-bean.ts give
// the bean, and destroy.ts ends it. lifecycle.ts starts and closes the whole. All of them return the steps of step.ts.
import type { Failures } from "./destroy.js";
import type { BeanHooks, CreatedBean, Entry } from "./entry.js";
import { ContextStateError } from "./errors.js";
import { createAhead, doGetBean } from "./get-bean.js";
import { Registry } from "./registry.js";
import { runAsync, runSync, Step, type Stack, type Work } from "./step.js";
import type { Dependency, Feature, TypeKey } from "./table.js";

/** The points in a container's life where features run, in order. A hook may return a promise or a `Step`. */
export type Phase =
  | "configure" // Nothing is registered, and no condition has been decided. Settings are loaded here.
  | "register" // The table's definitions come first, except for those whose conditions look at other beans.
  | "registered" // All definitions are in, and may be replaced or removed.
  | "postProcess" // Bean factory post-processors run.
  | "prepare" // Bean post-processors are created. The eager singletons follow.
  | "created" // The eager singletons exist.
  | "initialized" // Early events are delivered, and `SmartInitializingSingleton` beans are called.
  | "start" // `Lifecycle` beans start.
  | "refreshed" // The state is "running".
  | "closing" // Runs only if the container had started.
  | "stop" // `Lifecycle` beans stop. The singletons are destroyed next. It also runs after a failed start.
  | "closed";

/**
 * Spring's bean factory: the inside of a context, for one run from refresh to close. Features and emitted code work
 * on it. A layer above that keeps something here, such as the environment, declares that member in its own file.
 */
export class Container extends Registry {
  state: "new" | "starting" | "running" | "closing" | "closed" = "new";
  /** Whether `refresh` or `close` is under way. */
  isInTransition = false;
  /** The stack that `refresh` runs on. */
  refreshStack?: Stack;
  refreshing?: Promise<void>;
  closing?: Promise<void>;

  allowCircularReferences = true;
  singletonCreationAllowed = true;
  /** Whether a singleton that is not lazy is created at start-up. A test may start only a part of its application. */
  eager: (entry: Entry) => boolean = () => true;
  /** What a dependency on one of these types is given in place of a bean, unless it names or qualifies one. */
  readonly resolvableDependencies = new Map<TypeKey, (owner?: Entry) => unknown>();
  readonly hooks: BeanHooks[] = [];
  readonly phaseHooks: [Phase, () => unknown][] = [];

  /** The singletons to destroy, in the order that they were finished. */
  readonly disposableBeans: CreatedBean[] = [];
  /** The objects whose dispose symbol has been called. */
  readonly disposed = new WeakSet<object>();
  readonly failures: Failures = [];

  readonly #features = new Set<Feature>();
  #workUnderWay = 0;
  #onIdle?: () => void;

  /** Installs a feature, once however often it is named. */
  use(feature: Feature): void {
    if (this.#features.has(feature)) return;
    this.#features.add(feature);
    feature(this);
  }

  on(phase: Phase, hook: () => unknown): void {
    this.phaseHooks.push([phase, hook]);
  }

  /** Throws unless beans can be asked for. */
  assertActive(): this {
    if (this.state === "new") throw new ContextStateError("The context has not started. Await refresh() first.");
    if (this.state === "closed") throw new ContextStateError("The context is closed.");
    return this;
  }

  /** A dependency's value, or a `Step` that gives it. For `owner` and `args`, see `doGetBean`. */
  resolve(dependency: Dependency, owner?: Entry, args?: readonly unknown[]): unknown {
    if (dependency.resolve) return dependency.resolve(this, owner, args);
    const resolvable = this.resolvableDependencies.get(dependency.type!);
    if (resolvable && dependency.bean === undefined && dependency.qualifier === undefined) return resolvable(owner);
    const entry = this.select(dependency, owner);
    return entry && doGetBean(entry, owner, args, dependency);
  }

  /** The entry whose bean is a dependency's value, unless there is none or the value is something else. */
  entryFor(dependency: Dependency, owner: Entry): Entry | undefined {
    if (dependency.resolve || this.resolvableDependencies.has(dependency.type!)) return undefined;
    return this.select(dependency, owner, true);
  }

  /** A dependency's value, at once. `owner` is destroyed before the bean that is found. */
  get<T = unknown>(dependency: Dependency, owner?: Entry, args: readonly unknown[] = []): T {
    return runSync(this.assertActive().resolve(dependency, owner, args)) as T;
  }

  getAsync<T = unknown>(dependency: Dependency, owner?: Entry, args: readonly unknown[] = []): Promise<T> {
    return runAsync(() => this.assertActive().resolve(dependency, owner, args));
  }

  /** Creates the singleton of that name, if there is one, ahead of `owner`. It may give a `Step`. */
  createAhead(name: string, owner: Entry): unknown {
    return createAhead(this.find(name), owner);
  }

  /** Counts work that must end before the singletons are destroyed, such as a creation. */
  beginWork(): void {
    this.#workUnderWay++;
  }

  endWork(): void {
    if (!--this.#workUnderWay) this.#onIdle?.();
  }

  *whenIdle(): Work {
    while (this.#workUnderWay) yield new Step(new Promise<void>((resolve) => (this.#onIdle = resolve)));
  }
}
