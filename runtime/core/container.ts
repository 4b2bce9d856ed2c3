import type { Environment } from "../environment/environment.js";
import type { DefinitionRegistry } from "../features/registration.js";
import type { Context } from "./context.js";
import { takeAll } from "./dependents.js";
import type { Entry } from "./entry.js";
import type { BeanScope } from "./interfaces.js";
import { need, obtain } from "./need.js";
import { PlainContainer, type Phase } from "./plain-container.js";
import { later, now, Step } from "./step.js";
import type { Definition, Dependency, Feature, TypeKey } from "./table.js";

/** An event, and the keys of the types that the build found for it. */
export type Published = readonly [event: unknown, types?: readonly TypeKey[]];

/** The inside of a context, for one run from refresh to close. Features and emitted code work on it. */
export class Container extends PlainContainer {
  /** These three are absent behind a mere `LookupContext`, whose application has no feature that reads them. */
  context!: Context;
  environment!: Environment;
  scopes!: Map<string, BeanScope>;
  /** Whether a cycle may be given unfinished beans. */
  readonly circular = this.options.allowCircularReferences ?? this.table.allowCircularReferences ?? true;
  /** Definitions that a guard left out, for error messages. */
  readonly inactive: [Definition, reason: string][] = [];
  /** Each is called with each event, and may return a `Step`. */
  readonly listeners: ((...published: Published) => unknown)[] = [];
  /** Events that wait for the listeners to exist. */
  held?: Published[] = [];
  /** How many creations are under way. */
  busy = 0;
  onIdle?: () => void;
  /** Set by the `registration` feature. */
  registry?: DefinitionRegistry;
  /** Set by the `lifecycle` feature. */
  lifecycle?: { start(): unknown; stop(): unknown };
  readonly #features = new Set<Feature>();

  /** Installs a feature, once however often it is named. */
  use(feature: Feature): void {
    if (this.#features.has(feature)) return;
    this.#features.add(feature);
    feature(this);
  }

  on(phase: Phase, hook: () => unknown): void {
    this.phases.push([phase, hook]);
  }

  override obtain(entry: Entry, args?: readonly unknown[]): unknown {
    return obtain(entry, args);
  }

  override takeFinished(): unknown {
    return new Step(takeAll(this));
  }

  override clear(): void {
    super.clear();
    this.hooks.length = this.phases.length = this.listeners.length = 0;
    this.lifecycle = this.held = undefined;
  }

  /** A dependency's value, or a `Step` that gives it. */
  resolve(dependency: Dependency, owner?: Entry, args?: readonly unknown[]): unknown {
    if (dependency.resolve) return dependency.resolve(this, owner, args);
    const builtIn = this.builtIns.get(dependency.type!);
    if (builtIn && dependency.bean === undefined && dependency.qualifier === undefined) return builtIn(owner);
    const entry = this.select(dependency, owner);
    return entry && need(entry, owner, args);
  }

  /** A dependency's value, at once. `owner` is destroyed before the bean that is found. */
  get<T = unknown>(dependency: Dependency, owner?: Entry, args: readonly unknown[] = []): T {
    return now(this.open().resolve(dependency, owner, args)) as T;
  }

  getAsync<T = unknown>(dependency: Dependency, owner?: Entry, args: readonly unknown[] = []): Promise<T> {
    return later(() => this.open().resolve(dependency, owner, args));
  }
}
