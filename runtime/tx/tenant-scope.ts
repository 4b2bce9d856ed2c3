import { AsyncLocalStorage } from "node:async_hooks";
import type { BeanScope } from "../context/interfaces.js";
import { ambient } from "../core/ambient.js";
import { ScopeNotActiveError } from "../web/scope-not-active.js";
import { ScopedBeans } from "../web/scoped-beans.js";
import { RunningCalls } from "./engine/running-calls.js";
import { CannotCreateTransactionError, describe } from "./errors.js";
import { assertOptions, tenantRules } from "./option-rules.js";
import { within } from "./within.js";

/** Options of a `TenantScope`. */
export interface TenantScopeOptions {
  /** The most tenants whose beans exist at once. 20 by default. */
  maxOpen?: number;
  /** Seconds that `run` waits while that many other tenants are busy, and `close` for running work. 30 by default. */
  acquireTimeout?: number;
}

interface Tenant {
  readonly id: string;
  readonly beans: ScopedBeans;
  /** How many calls of `run` are using it. */
  runs: number;
}

interface Run {
  readonly tenant: Tenant;
  hasEnded: boolean;
}

interface Waiter {
  readonly id: string;
  admit(tenant: Tenant): void;
  refuse(error: Error): void;
}

/** The scopes that the running code is in, each with its call of `run`. */
const entered = ambient(new AsyncLocalStorage<ReadonlyMap<TenantScope, Run>>());

/**
 * A scope with one set of beans for each tenant, such as a transaction manager on the tenant's own database. The beans
 * outlast a call of `run`. To make room for another tenant, those of the one that has been idle longest are destroyed.
 * Register it under the name that `@Scope` uses: `createContext(App, { scopes: { tenant: tenants } })`.
 */
export class TenantScope implements BeanScope {
  readonly #maxOpen: number;
  readonly #acquireTimeout: number;
  /** The tenant that was used longest ago comes first. */
  readonly #open = new Map<string, Tenant>();
  /** Tenants whose beans are being destroyed. They still count, as their pools are still open. */
  readonly #closing = new Set<Promise<void>>();
  readonly #waiting = new Set<Waiter>();
  readonly #runs = new RunningCalls();
  #isClosed = false;

  constructor(options: TenantScopeOptions = {}) {
    assertOptions(options, tenantRules, "a TenantScope");
    this.#maxOpen = options.maxOpen ?? 20;
    this.#acquireTimeout = options.acquireTimeout ?? 30;
  }

  /** The tenant that the running code works for. It throws outside `run`. */
  get current(): string {
    return this.#tenant().id;
  }

  /** Runs `work` with the beans of `tenant`, which are not destroyed before it has settled. */
  async run<T>(tenant: string, work: () => T | PromiseLike<T>): Promise<T> {
    if (typeof tenant !== "string" || tenant === "") {
      throw new TypeError(`A tenant must be named by text that is not empty, and this is ${JSON.stringify(tenant)}.`);
    }
    if (this.#isClosed) throw new ScopeNotActiveError("The TenantScope has been closed.");
    const outer = entered.getStore()?.get(this);
    const isInside = outer?.tenant.id === tenant && !outer.hasEnded;
    this.#runs.enter();
    let run: Run | undefined;
    try {
      // Work that is already inside must not queue behind those who wait for it to end.
      run = { tenant: isInside ? this.#use(outer.tenant) : await this.#admit(tenant), hasEnded: false };
      return await entered.run(new Map(entered.getStore()).set(this, run), async () => work());
    } finally {
      if (run) {
        run.hasEnded = true;
        run.tenant.runs--;
        this.#advance();
      }
      this.#runs.leave();
    }
  }

  /** Lets running work finish, for `acquireTimeout` at most, and destroys every tenant's beans. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#runs.finished(this.#acquireTimeout);
    for (const { refuse } of this.#waiting) refuse(new ScopeNotActiveError("The TenantScope has been closed."));
    for (const tenant of this.#open.values()) this.#evict(tenant);
    await Promise.all(this.#closing);
  }

  /** Called by the container. */
  get(name: string, create: () => unknown): unknown {
    return this.#tenant().beans.get(name, create);
  }

  /** Called by the container. */
  remove(name: string): unknown {
    return this.#tenant().beans.remove(name);
  }

  /** Called by the container. */
  registerDestructionCallback(name: string, callback: () => Promise<void>): void {
    this.#tenant().beans.onDestroy(name, callback);
  }

  #tenant(): Tenant {
    const run = entered.getStore()?.get(this);
    if (!run) throw new ScopeNotActiveError("There is no current tenant. Do this work inside the TenantScope's run().");
    if (!run.hasEnded) return run.tenant;
    throw new ScopeNotActiveError(
      `The run() for the tenant '${run.tenant.id}' that this code was started in has ended, so the tenant's pool may ` +
        `be closed. Await the work inside it, or give the work a run() of its own.`,
    );
  }

  #use(tenant: Tenant): Tenant {
    tenant.runs++;
    this.#open.delete(tenant.id);
    this.#open.set(tenant.id, tenant);
    return tenant;
  }

  async #admit(id: string): Promise<Tenant> {
    const open = this.#open.get(id);
    // While others wait, busy tenants take no more work, or they might never fall idle.
    if (open && this.#waiting.size === 0) return this.#use(open);
    let waiter!: Waiter;
    const admitted = new Promise<Tenant>((resolve, reject) => {
      const leave = (): unknown => this.#waiting.delete(waiter);
      waiter = { id, admit: (tenant) => (leave(), resolve(tenant)), refuse: (error) => (leave(), reject(error)) };
    });
    this.#waiting.add(waiter);
    this.#advance();
    if (!(await within(this.#acquireTimeout, admitted)) && this.#waiting.has(waiter)) {
      waiter.refuse(
        new CannotCreateTransactionError(
          `The tenant '${id}' waited ${this.#acquireTimeout} s while ${this.#maxOpen} others were busy. Raise the ` +
            `TenantScope's maxOpen, or do not call run() for one tenant inside that of another.`,
        ),
      );
      this.#advance();
    }
    return admitted;
  }

  /** Admits waiting callers in their order, and evicts an idle tenant for each new one that finds no room. */
  #advance(): void {
    const blocked = new Set<string>();
    for (const { id, admit } of this.#waiting) {
      const open = this.#open.get(id);
      if (open ?? this.#open.size + this.#closing.size < this.#maxOpen) {
        admit(this.#use(open ?? { id, beans: new ScopedBeans(), runs: 0 }));
      } else if (blocked.add(id).size > this.#closing.size) {
        const idle = [...this.#open.values()].find(({ runs }) => runs === 0);
        if (!idle) return;
        this.#evict(idle);
      }
    }
  }

  #evict(tenant: Tenant): void {
    this.#open.delete(tenant.id);
    const report = (error: unknown): void =>
      process.emitWarning(
        `A bean of the tenant '${tenant.id}' was not destroyed: ${describe(error)}`,
        "TransactionWarning",
      );
    // A destroy callback belongs to its own tenant, and not to the caller who needs the room.
    const scopes = new Map([[this as TenantScope, { tenant, hasEnded: false }]]);
    const closed: Promise<void> = entered
      .run(scopes, () => tenant.beans.end(`The beans of the tenant '${tenant.id}' have been destroyed.`, report))
      .then(() => {
        this.#closing.delete(closed);
        this.#advance();
      });
    this.#closing.add(closed);
  }
}
