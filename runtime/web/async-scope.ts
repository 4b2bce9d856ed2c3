import { AsyncLocalStorage } from "node:async_hooks";
import { ambient } from "../core/ambient.js";
import type { BeanScope } from "../context/interfaces.js";
import { ScopeNotActiveError } from "./scope-not-active.js";
import { endingAfter, ScopedBeans } from "./scoped-beans.js";

/** The scopes that the running code is in, each with its beans. */
const entered = ambient(new AsyncLocalStorage<ReadonlyMap<AsyncScope, ScopedBeans>>());

/**
 * A custom scope that lasts for one call of `run`, across its awaits: one set of beans for each queue job, say.
 * Register it under the name that `@Scope` uses: `createContext(App, { scopes: { job: new AsyncScope() } })`.
 */
export class AsyncScope implements BeanScope {
  /** Runs `work` with beans of its own, and destroys them before the promise settles. */
  run<T>(work: () => T | PromiseLike<T>): Promise<T> {
    const beans = new ScopedBeans();
    const why = "The run() that this code was started in has ended. Await the work inside it.";
    const scopes = new Map(entered.getStore()).set(this, beans);
    return entered.run(scopes, () => endingAfter(work, (report) => beans.end(why, report)));
  }

  #current(): ScopedBeans {
    const beans = entered.getStore()?.get(this);
    if (beans) return beans;
    throw new ScopeNotActiveError("The scope is not active. Use the bean inside the scope's run().");
  }

  /** Called by the container. */
  get(name: string, create: () => unknown): unknown {
    return this.#current().get(name, create);
  }

  /** Called by the container. */
  remove(name: string): unknown {
    return this.#current().remove(name);
  }

  /** Called by the container. */
  registerDestructionCallback(name: string, callback: () => Promise<void>): void {
    this.#current().onDestroy(name, callback);
  }
}
