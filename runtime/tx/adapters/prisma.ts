import { isolationNamed } from "../clients/lease.js";
import { prismaDriver, type PrismaConnection, type PrismaLike } from "../drivers/prisma.js";
import { storage } from "../engine/scope.js";
import { engineOf, TransactionManager, type TransactionManagerOptions } from "../manager.js";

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

  constructor(prisma: Client, options: TransactionManagerOptions = {}) {
    super(prismaDriver(prisma, options.acquireTimeout ?? 30), options);
    const members = new Map<string | symbol, unknown>([
      ["$transaction", this.#nest.bind(this)],
      ["$extends", refuseExtension],
    ]);
    this.client = new Proxy(prisma, {
      get: (target, key) => {
        if (!members.has(key)) members.set(key, this.#member(key, Reflect.get(target, key)));
        return members.get(key);
      },
    });
  }

  #member(key: string | symbol, value: unknown): unknown {
    if (typeof key !== "string") return value;
    if (/^\$(query|execute)Raw/.test(key))
      return (...args: unknown[]) => this.#lazy((client: Methods) => client[key]!(...args));
    if (typeof (value as Methods | undefined)?.findMany !== "function") return value;
    return new Proxy(value as Methods, {
      get: (model, operation) => {
        if (typeof model[operation] !== "function" || operation in Object.prototype) return model[operation];
        const build = (args: unknown[]) => (client: Record<string, Methods>) => client[key]![operation]!(...args);
        if (OPERATION.test(String(operation))) return (...args: unknown[]) => this.#lazy(build(args));
        // An extension's method may be synchronous, and runs its queries on `this`.
        return model[operation];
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
    const query = new Proxy(promise, {
      get: (_, key) =>
        key in promise || typeof key === "symbol"
          ? promise[key]
          : (...args: unknown[]) => this.#lazy((client) => (build(client) as Methods)[key]!(...args)),
    });
    this.#queries.add(query);
    return query;
  }

  #send(build: Build): Promise<unknown> {
    const send = (): Promise<unknown> => this.withConnection(({ client }) => build(client as never));
    const engine = engineOf(this);
    const scope = storage.getStore()?.of(engine);
    // Prisma bounds the wait for a connection only when it begins a transaction.
    const couldStarve = scope && !scope.unit && scope.transactionsOf(engine).length > 0;
    return couldStarve ? this.execute({ name: "a query outside the transaction" }, send) : send();
  }

  /** Stands in for `$transaction`, in both its forms. */
  #nest(
    work: ((tx: Client) => unknown) | readonly unknown[],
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
      if (typeof work === "function") return work(this.client);
      const results: unknown[] = [];
      for (const query of work) results.push(await query);
      return results;
    });
  }
}

const OPERATION =
  /^(find(Unique|First)(OrThrow)?|findMany|(create|update)(Many(AndReturn)?)?|upsert|delete(Many)?|aggregate|groupBy|count)$/;

function refuseExtension(): never {
  throw new TypeError(
    "An extended client would not join transactions. Extend the client first, then give it to the manager.",
  );
}
