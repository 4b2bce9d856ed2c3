// One cache's rules within this process.
//
// A write locks its key from before its method runs until its transactions have ended. Readers of a locked key go to
// their method and save nothing, so there is no moment between a commit and its eviction. Taking a lock also marks
// the loads under way as stale, and those are neither saved nor joined.
import { isThenable } from "../core/step.js";
import type { Report } from "./errors.js";
import { ALL, type Key } from "./keys.js";
import { MethodRun } from "./method-run.js";
import type { Entry, Lease, Store } from "./store.js";

/** How one method's results are kept. */
export interface Policy {
  readonly isAsync: boolean;
  readonly ttl?: number;
  readonly unless?: (result: unknown) => unknown;
}

/** A load or a write, from the start of its method to the end of its transactions. */
interface Activity {
  readonly run: MethodRun;
  /** A write has overlapped it, so its result may be out of date. */
  isStale: boolean;
}

/** A load that other callers of the same method may wait for. */
interface SharedLoad extends Activity {
  readonly policy: Policy;
  readonly version: string | undefined;
  /** The cache's count of calls when the method started. */
  startedAt: number;
  result: Promise<unknown> | undefined;
}

/** The activities under way, by key. */
class Activities<A extends Activity> {
  readonly #byKey = new Map<Key | typeof ALL, Set<A>>();

  add(key: Key | typeof ALL, activity: A): void {
    this.#byKey.set(key, (this.#byKey.get(key) ?? new Set()).add(activity));
  }

  delete(key: Key | typeof ALL, activity: A): void {
    const activities = this.#byKey.get(key);
    if (activities?.delete(activity) && activities.size === 0) this.#byKey.delete(key);
  }

  concerns(key: Key | typeof ALL): boolean {
    return key === ALL ? this.#byKey.size > 0 : this.#byKey.has(key) || this.#byKey.has(ALL);
  }

  *concerning(key: Key | typeof ALL): Iterable<A> {
    for (const each of key === ALL ? this.#byKey.keys() : ([key, ALL] as const)) yield* this.#byKey.get(each) ?? [];
  }
}

export class NamedCache {
  readonly #loads = new Activities<SharedLoad>();
  readonly #writes = new Activities<Activity>();
  #calls = 0;
  /** When a write last ended. A snapshot from before then may hold what that write replaced. */
  #lastWriteAt = -Infinity;

  constructor(
    readonly store: Store,
    /** For methods that name no `ttl`. */
    private readonly ttl: number | undefined,
    readonly report: Report,
  ) {}

  /** Answers a call whose key `store.peek` did not find. */
  read(key: Key, policy: Policy, method: () => unknown): unknown {
    if (this.#writes.concerns(key)) return method();
    const run = new MethodRun();
    const calledAt = ++this.#calls;
    const found = this.store.lookUp(key, policy.ttl ?? this.ttl, run.snapshotAt);
    if (!(found instanceof Promise)) return this.#load(key, policy, method, run, found, calledAt);
    return found.then((answer) => {
      if ("value" in answer) return answer.value;
      return this.#writes.concerns(key) ? method() : this.#load(key, policy, method, run, answer, calledAt);
    });
  }

  /** Runs a method that changes what a key stands for. With `keeps`, its result becomes the key's entry. */
  write(key: Key | typeof ALL, policy: Policy, keeps: boolean, method: () => unknown): unknown {
    const run = new MethodRun();
    const write = { run, isStale: this.#writes.concerns(key) || run.snapshotAt <= this.#lastWriteAt };
    for (const other of [...this.#loads.concerning(key), ...this.#writes.concerning(key)]) other.isStale = true;
    this.#writes.add(key, write);
    this.store.forget(key);
    const lease = keeps && key !== ALL ? this.store.replace(key, policy.ttl ?? this.ttl, run.snapshotAt) : undefined;
    const unlock = (): void => {
      this.#writes.delete(key, write);
      this.#lastWriteAt = performance.now();
    };
    return this.#run(policy, method, run, lease, (entry) => {
      const stored = entry && !write.isStale ? lease!.save(entry) : this.store.evict(key);
      return stored ? stored.then(unlock) : unlock();
    });
  }

  #load(key: Key, policy: Policy, method: () => unknown, run: MethodRun, lease: Lease, calledAt: number): unknown {
    // A caller in a transaction must see its own writes, and may hold the connection that the other load waits for.
    for (const other of run.isInTransaction ? [] : this.#loads.concerning(key)) {
      const isFresh = !other.isStale && (other.version === lease.version || other.startedAt >= calledAt);
      if (other.result && other.policy === policy && isFresh && !run.isPartOf(other.run)) return other.result;
    }
    const isStale = run.snapshotAt <= this.#lastWriteAt;
    const load: SharedLoad = { run, isStale, policy, version: lease.version, startedAt: Infinity, result: undefined };
    this.#loads.add(key, load);
    const started = (): unknown => {
      load.startedAt = this.#calls;
      return method();
    };
    const result = this.#run(policy, started, run, lease, (entry) => {
      const done = (): void => this.#loads.delete(key, load);
      const saved = entry && !load.isStale ? lease.save(entry) : undefined;
      return saved ? saved.then(done) : done();
    });
    if (policy.isAsync && !run.isInTransaction) load.result = result as Promise<unknown>;
    return result;
  }

  /** Runs a method, and gives `settled` its result if that may be kept, once its transactions have ended. */
  #run(
    policy: Policy,
    method: () => unknown,
    run: MethodRun,
    lease: Lease | undefined,
    settled: (entry: Entry | undefined) => Promise<void> | void,
  ): unknown {
    let entry: Entry | undefined;
    const ended = run.whenSettled((kept) => settled(kept ? entry : undefined));
    const note = (value: unknown): unknown => {
      if (lease && this.#isWanted(policy, value)) entry = { value };
      return value;
    };
    if (policy.isAsync) {
      const start = (): Promise<unknown> => (lease ? run.follow(method) : (async () => method())());
      return (lease?.take?.().then(start) ?? start()).then(note).finally(() => ended(entry !== undefined));
    }
    let result: unknown;
    try {
      result = method();
    } catch (error) {
      void ended(false);
      throw error;
    }
    if (isThenable(result)) {
      if (lease) this.report("value", "a result was not cached. Mark its method async", "it returned a promise");
      return Promise.resolve(result).finally(() => ended(false));
    }
    note(result);
    void ended(true);
    return result;
  }

  #isWanted({ unless }: Policy, value: unknown): boolean {
    try {
      return !unless?.(value);
    } catch (error) {
      // The method's work may be committed by now, so its caller must hear that it succeeded.
      this.report("value", "a result was not cached, as 'unless' failed", error);
      return false;
    }
  }
}
