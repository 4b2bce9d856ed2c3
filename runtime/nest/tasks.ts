// Each container makes its objects in its own order, and each may need the other's. So what Nest needs of the context
// is a task, which waits until the context has started, unless a bean is itself waiting for that provider.
import { setTimeout as delay } from "node:timers/promises";
import type { Creation } from "../core/entry.js";
import { pathFrom } from "../core/get-bean.js";
import { runStep, Step, type Work } from "../core/step.js";
import type { Wrapper } from "./wrappers.js";

/** Nest does not say when it finds a dependency, so a waiting bean looks again after this many milliseconds. */
const LOOK_AGAIN = 5;

const ignore = (): void => {};

export class Task {
  isSettled = false;
  /** Set once it has begun. */
  creation?: Creation | "outside any";
  resolve!: (value?: unknown) => void;
  reject!: (error: unknown) => void;
  readonly result = new Promise<unknown>((resolve, reject) => {
    this.resolve = (value) => ((this.isSettled = true), resolve(value));
    this.reject = (error) => ((this.isSettled = true), reject(error));
  });

  constructor(
    readonly wrapper: Wrapper | undefined,
    /** Getting arguments can be done twice, and finishing an instance cannot. */
    readonly kind: "arguments" | "instance",
    readonly work: () => Step,
  ) {
    // Whoever began the task hears of its failure, and Nest may not be listening yet.
    this.result.catch(ignore);
  }

  *run(): Work {
    try {
      const step = this.work();
      this.creation ??= step.creation ?? "outside any";
      this.resolve(yield step);
    } catch (error) {
      this.reject(error);
      throw error;
    }
  }
}

export class Tasks {
  #open = new Set<Task>();
  #state: "held" | "free" | { readonly error: unknown } = "held";
  #wakers: (() => void)[] = [];

  /** Takes a task that is ready to run, and gives its result. */
  add(task: Task): Promise<unknown> {
    const remove = (): void => (this.#open.delete(task), this.wake());
    this.#open.add(task);
    task.result.then(remove, remove);
    this.#advance(task);
    this.wake();
    return task.result;
  }

  #advance(task: Task): void {
    if (this.#state === "held" || task.creation) return;
    if (this.#state !== "free") return task.reject(this.#state.error);
    runStep(new Step(task.run()), (failed, error) => {
      // Nest has gone on if the task let it, and then nobody else hears of the failure.
      if (failed) task.result.then(() => console.error(error), ignore);
    });
  }

  /** Runs the tasks that have waited, and later ones at once. With `failure`, they fail instead. */
  release(failure?: { readonly error: unknown }): void {
    this.#state = failure ?? "free";
    for (const task of [...this.#open]) this.#advance(task);
  }

  /** The tasks that hold up one of these providers. */
  blocking(wrappers: ReadonlySet<Wrapper>): Task[] {
    return [...this.#open].filter(({ wrapper, isSettled }) => !isSettled && wrappers.has(wrapper!));
  }

  /** Does what holds up one of these providers, as part of the running creation, so that a cycle shows as one. */
  *unblock(wrappers: ReadonlySet<Wrapper>): Work {
    for (const task of this.blocking(wrappers)) {
      if (task.isSettled) continue;
      // A second try at the arguments finds an early reference, or else the cycle.
      if (!task.creation || task.kind === "arguments") yield new Step(task.run());
      // The instance is waiting for the running code, which must make do with it as it is.
      else if (pathFrom((creation) => creation === task.creation)) task.resolve();
    }
  }

  wake(): void {
    for (const wake of this.#wakers.splice(0)) wake();
  }

  /** Resolves when there may be something new to do. */
  changed(): Promise<unknown> {
    return Promise.race([new Promise<void>((resolve) => this.#wakers.push(resolve)), delay(LOOK_AGAIN)]);
  }
}
