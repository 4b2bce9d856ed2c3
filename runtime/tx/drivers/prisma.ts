import { oncePer } from "../../core/maps.js";
import { LONGEST_DELAY } from "../../environment/annotation-options.js";
import type { TransactionDriver } from "../driver.js";
import { CannotCreateTransactionError } from "../errors.js";
import { causesOf } from "../causes.js";
import { StatementMonitor } from "../monitors/statements.js";
import { within } from "../within.js";
import { heldOpen, type HeldTransaction } from "./held-open.js";
import { isRefusalState, postgresAbilities, transactionModes } from "./postgres-sql.js";

/** The parts of a generated `PrismaClient` that a manager uses. */
export interface PrismaLike {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- generated overloads
  $transaction(...args: any[]): PromiseLike<unknown>;
  $executeRawUnsafe(sql: string): PromiseLike<unknown>;
  $disconnect(): PromiseLike<unknown>;
}

/** A turn at the database: an interactive transaction, or the client itself. */
export interface PrismaConnection {
  client: PrismaLike;
  held?: HeldTransaction<PrismaLike>;
}

interface FollowedConnection extends PrismaConnection {
  readonly monitor: StatementMonitor;
  id?: unknown;
}

interface PrismaRequest {
  readonly action: string;
  readonly transaction?: { readonly id?: string };
  readonly protocolQuery: { readonly query: { readonly arguments?: { readonly query?: unknown } } };
}

/** The parts of a client that its types leave out. */
interface PrismaInternals {
  /** Shared by a client, its extensions and its transactions. Every query passes it, below all of them. */
  readonly _requestHandler?: { request(request: PrismaRequest): Promise<unknown> };
  $connect(): PromiseLike<unknown>;
  _createPrismaPromise(read: (transaction: { id: string }) => unknown): PromiseLike<unknown>;
}

// Prisma 6's query engine gives only its own code for a refused commit: a constraint, or a write conflict.
const REFUSALS: unknown[] = ["P2002", "P2003", "P2004", "P2011", "P2034"];

/** Follows a client's queries. It gives the monitors of the client's managed transactions, by Prisma's id. */
const monitorsOf = oncePer((handler: NonNullable<PrismaInternals["_requestHandler"]>) => {
  const monitors = new Map<unknown, StatementMonitor>();
  const send = handler.request.bind(handler);
  handler.request = (request) => {
    const sql = request.action.endsWith("Raw") ? String(request.protocolQuery.query.arguments?.query) : "";
    return monitors.get(request.transaction?.id)?.follow(sql, () => send(request)) ?? send(request);
  };
  return monitors;
});

/** Prisma's adapter knows a pool by `instanceof`. It reads any other as settings, and finds no address in them. */
function refuseIgnoredPool(prisma: PrismaLike): void {
  const { _engineConfig } = prisma as { _engineConfig?: { adapter?: { config?: unknown } } };
  const config = _engineConfig?.adapter?.config;
  if (typeof config !== "object" || config === null || !("totalCount" in config && "connect" in config)) return;
  throw new TypeError(
    "PrismaPg was given a Pool from another copy of pg than its own. It would ignore the pool and connect to the " +
      "default address. Give it the settings, as in new PrismaPg({ connectionString }), or install one copy of pg.",
  );
}

export function prismaDriver(prisma: PrismaLike, acquireTimeout: number): TransactionDriver<FollowedConnection> {
  const { _activeProvider: provider = "postgresql" } = prisma as { _activeProvider?: string };
  if (!provider.startsWith("postgres")) {
    throw new TypeError(`PrismaTransactionManager works on PostgreSQL only, and this client is for ${provider}.`);
  }
  refuseIgnoredPool(prisma);
  const handler = (prisma as unknown as PrismaInternals)._requestHandler;
  if (typeof handler?.request !== "function") {
    throw new TypeError("PrismaTransactionManager needs a PrismaClient. It works with those of Prisma 7.0 to 7.10.");
  }
  const monitors = monitorsOf(handler);
  // Prisma's own limit of five seconds would cut in before ours.
  const limits = { maxWait: acquireTimeout * 1000, timeout: LONGEST_DELAY };
  /** Prisma's transactions that have not ended, and those that still wait for a connection. */
  const unfinished = new Set<Promise<unknown>>();
  const transact = (work: unknown): Promise<unknown> => {
    const transaction = Promise.resolve(prisma.$transaction(work, limits)).finally(() =>
      unfinished.delete(transaction),
    );
    unfinished.add(transaction);
    return transaction;
  };
  const start = async (name: string): Promise<HeldTransaction<PrismaLike>> => {
    // Starting Prisma's engine is no part of the wait for a connection.
    await (prisma as unknown as PrismaInternals).$connect();
    const held = heldOpen<PrismaLike>(transact);
    let cause: unknown;
    try {
      if (await within(acquireTimeout, held)) return await held;
      // Older versions look at `maxWait` only once they have a connection.
      held.then(({ end }) => end(false)).catch(() => {});
    } catch (error) {
      if ((error as { code?: string } | undefined)?.code !== "P2028") throw error;
      cause = error;
    }
    throw new CannotCreateTransactionError(
      `Connection starvation: none came free for ${name} in ${acquireTimeout} s. REQUIRES_NEW and ` +
        `NOT_SUPPORTED need a pool larger than the number of callers that hold a connection at once.`,
      { cause },
    );
  };
  return {
    name: "Prisma",
    ...postgresAbilities,
    acquire: () => ({ client: prisma, monitor: new StatementMonitor() }),
    release: ({ held, id }) => (monitors.delete(id), held?.end(false).catch(() => {})),
    async begin(connection, settings) {
      connection.held = await start(settings.name);
      const client = (connection.client = connection.held.transaction);
      connection.id = await (client as unknown as PrismaInternals)._createPrismaPromise(({ id }) => id);
      monitors.set(connection.id, connection.monitor);
      const modes = transactionModes(settings);
      if (modes) await client.$executeRawUnsafe(`SET TRANSACTION${modes}`);
      // Prisma cannot cancel a statement, so the server must.
      if (settings.timeout)
        await client.$executeRawUnsafe(`SET LOCAL statement_timeout = ${Math.ceil(settings.timeout * 1000)}`);
    },
    async commit({ client, held }, afterError) {
      const usable =
        !afterError ||
        (await client.$executeRawUnsafe("SELECT 1").then(
          () => true,
          () => false,
        ));
      if (!usable) return "rolled-back";
      return held!.end(true);
    },
    rollback: ({ held }) => held!.end(false),
    savepoint: ({ client }, sql) => client.$executeRawUnsafe(sql),
    isRefusal: (error) =>
      [...causesOf(error)].some(({ code, originalCode }) => isRefusalState(originalCode) || REFUSALS.includes(code)),
    monitor: ({ monitor }) => monitor,
    // Disconnecting would undo running transactions. In Prisma 7.0 it also waits for ever if one begins meanwhile.
    async close() {
      while (unfinished.size > 0) await Promise.allSettled(unfinished);
      await prisma.$disconnect();
    },
  };
}
