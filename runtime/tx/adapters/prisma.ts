import { isInTransaction, isolationNamed } from "../clients/lease.js";
import type { TransactionDriver } from "../driver.js";
import { prismaDriver, type PrismaConnection, type PrismaLike } from "../drivers/prisma.js";
import { storage } from "../engine/call-frame.js";
import { strayTransaction } from "../engine/statements.js";
import { TransactionOutcomeUnknownError } from "../errors.js";
import { engineOf, TransactionManager, withReplicaDrivers, type TransactionManagerOptions } from "../manager.js";
import { transactionControls } from "../monitors/transaction-control.js";

/** Builds one of Prisma's lazy queries on a given client. */
type Build = (client: never) => unknown;
type Methods = Record<string | symbol, (...args: unknown[]) => unknown>;

interface PrismaTransactionOptions {
  readonly isolationLevel?: string;
  readonly timeout?: number;
}

/** Transactions for Prisma, on PostgreSQL. */
export class PrismaTransactionManager<
  Client extends PrismaLike = PrismaLike,
> extends TransactionManager<PrismaConnection> {
  /** A view of the client that was given, whose queries join the current transaction. The original's do not. */
  readonly client: Client;
  readonly #queries = new WeakSet<object>();
  /** Rejects each query outside a transaction that Prisma has not answered yet. */
  readonly #unanswered = new Set<(error: Error) => void>();

  /** A replica is a client of its own, with the same extensions as the primary. */
  constructor(prisma: Client, options: TransactionManagerOptions<PrismaConnection, PrismaLike> = {}) {
    const driverOf = (one: PrismaLike): TransactionDriver<PrismaConnection> =>
      prismaDriver(one, options.acquireTimeout ?? 30);
    super(driverOf(prisma), withReplicaDrivers(options, driverOf));
    this.client = this.#view(prisma, (client) => client) as Client;
  }

  /** Also answers the queries that still wait in Prisma's pool, which that never would. */
  override async close(): Promise<void> {
    await super.close();
    const message = "The manager was closed before Prisma answered this query. It may or may not have run.";
    for (const reject of this.#unanswered) reject(new TransactionOutcomeUnknownError(message));
  }

  /** A view of `prisma`. `locate` finds its counterpart from the client of a transaction. */
  #view(prisma: object, locate: Build): object {
    const members = new Map<string | symbol, unknown>([
      ["$transaction", (work: never, options: never) => this.#nest(view, work, options)],
      ["$extends", refuseExtension],
    ]);
    const view: object = new Proxy(prisma, {
      get: (target, key) => {
        if (!members.has(key)) members.set(key, this.#member(view, locate, key, Reflect.get(target, key)));
        return members.get(key);
      },
    });
    return view;
  }

  #member(view: object, locate: Build, key: string | symbol, value: unknown): unknown {
    if (typeof key !== "string" || !value) return value;
    const find = (client: never): unknown => (locate(client) as Methods)[key];
    // An extension reaches the client that it extends this way.
    if (key === "$parent") return this.#view(value, find);
    if (/^\$(query|execute)Raw/.test(key)) {
      return (...args: unknown[]) =>
        this.#lazy((client) => {
          if (!isInTransaction(this) && beginsTransaction(args[0])) throw strayTransaction();
          return (locate(client) as Methods)[key]!(...args);
        });
    }
    if (typeof (value as Methods).findMany !== "function") return value;
    return new Proxy(value as Methods, {
      get: (model, operation) => {
        if (operation === "$parent") return Reflect.get(view, operation);
        // An extension's own method may be synchronous, and runs its queries on `this`.
        if (typeof model[operation] !== "function" || !OPERATION.test(String(operation))) return model[operation];
        return (...args: unknown[]) => this.#lazy((client) => (find(client) as Methods)[operation]!(...args));
      },
    });
  }

  /** Like Prisma's own queries, it starts when awaited. Other members are the relations of the fluent API. */
  #lazy(build: Build): unknown {
    let started: Promise<unknown> | undefined;
    const start = (): Promise<unknown> => (started ??= this.#send(build));
    const promise: Methods = {
      then: (...args) => start().then(...(args as [])),
      catch: (...args) => start().catch(...(args as [])),
      finally: (...args) => start().finally(...(args as [])),
    };
    Object.assign(promise, { [Symbol.toStringTag]: "PrismaPromise" });
    const query = new Proxy(promise, {
      get: (_, key) =>
        key in promise || typeof key === "symbol"
          ? promise[key]
          : (...args: unknown[]) => this.#lazy((client) => (build(client) as Methods)[key]!(...args)),
    });
    this.#queries.add(query);
    return query;
  }

  async #send(build: Build): Promise<unknown> {
    const send = (): Promise<unknown> => this.withConnection(({ client }) => build(client as never));
    if (isInTransaction(this)) return send();
    // Prisma's wait for a connection can be bounded only where it begins a transaction.
    const engine = engineOf(this);
    const frame = storage.getStore();
    const name = "a query outside the transaction";
    if (frame?.heldFrom(engine.primary).length) return this.execute({ name }, send);
    const isAwaited = (): unknown =>
      frame?.holders.some(({ source, released }) => source === engine.primary && !released);
    // Detached work may be a statement that no transaction allows, such as VACUUM. So an empty one goes before it.
    if (isAwaited()) {
      await this.#awaitConnection(name).catch((error) => (isAwaited() ? Promise.reject(error) : undefined));
    }
    return new Promise((resolve, reject) => {
      this.#unanswered.add(reject);
      send()
        .then(resolve, reject)
        .finally(() => this.#unanswered.delete(reject));
    });
  }

  async #awaitConnection(name: string): Promise<void> {
    const { driver } = engineOf(this);
    const connection = await driver.acquire!();
    await driver.begin(connection, { name, isolation: undefined, readOnly: false, timeout: 0 });
    await driver.release!(connection, false);
  }

  /** Stands in for `$transaction`, in both its forms. */
  #nest(
    view: object,
    work: ((tx: object) => unknown) | readonly unknown[],
    options: PrismaTransactionOptions = {},
  ): Promise<unknown> {
    if (typeof work !== "function" && !work.every((query) => this.#queries.has(query as object))) {
      return Promise.reject(
        new TypeError(
          "$transaction([...]) takes only queries of the manager's client. Any other would run outside it.",
        ),
      );
    }
    const isolation = isolationNamed(options.isolationLevel);
    const timeout = options.timeout && options.timeout / 1000;
    return this.execute({ name: "$transaction()", propagation: "NESTED", isolation, timeout }, async () => {
      if (typeof work === "function") return work(view);
      const results: unknown[] = [];
      for (const query of work) results.push(await query);
      return results;
    });
  }
}

const OPERATION =
  /^(find(Unique|First)(OrThrow)?|findMany|(create|update)(Many(AndReturn)?)?|upsert|delete(Many)?|aggregate|groupBy|count)$/;

/** Takes the first argument of a raw query: text, a template, or the result of `Prisma.sql`. */
function beginsTransaction(query: unknown): boolean {
  const { strings = query } = (query ?? {}) as { strings?: unknown };
  return transactionControls([strings].flat().join("$0"), "postgres").at(-1) === "begin";
}

function refuseExtension(): never {
  throw new TypeError(
    "An extended client would not join transactions. Extend the client first, then give it to the manager.",
  );
}
