import { connect } from "node:net";
import type { Pool, PoolClient } from "pg";
import type { TransactionDriver } from "../driver.js";
import { isRefusalState, postgresAbilities, transactionModes } from "./postgres-sql.js";

const watched = new WeakSet<object>();
const lost = new WeakSet<PoolClient>();

export function isPgPool(source: object): source is Pool {
  return "totalCount" in source && "connect" in source;
}

export function pgDriver(pool: Pool): TransactionDriver<PoolClient> {
  if (!isPgPool(pool))
    throw new TypeError("Transactions on pg need a Pool. For one connection, use new Pool({ max: 1 }).");
  survivePeerLoss(pool);
  return {
    name: "pg",
    ...postgresAbilities,
    poolSize: pool.options.max,
    acquire: () => pool.connect(),
    release: (client, broken) => client.release(broken || lost.has(client)),
    begin: (client, settings) => client.query(`BEGIN${transactionModes(settings)}`),
    async commit(client) {
      // A commit that was never sent cannot have happened.
      if (lost.has(client)) return "rolled-back";
      return (await client.query("COMMIT")).command === "ROLLBACK" ? "rolled-back" : undefined;
    },
    rollback: (client) => client.query("ROLLBACK"),
    savepoint: (client, sql) => client.query(sql),
    isRefusal: (error) => isServerError(error) && isRefusalState(error.code),
    stateAfterError: (client, error) =>
      lost.has(client) || (isServerError(error) && /^(08|57P)/.test(error.code) && error.code !== "08P01")
        ? "rolled-back"
        : "open",
    inTransaction(client, result) {
      const status = (client as { getTransactionStatus?(): string | null }).getTransactionStatus?.();
      if (status) return status !== "I";
      // Older versions of pg do not keep the status.
      const { command } = (result ?? {}) as { command?: string };
      return command === "COMMIT" ? false : command === "BEGIN" || command === "START" ? true : undefined;
    },
    abort: cancelStatement,
    close: () => (pool.ending ? undefined : pool.end()),
  };
}

function isServerError(error: unknown): error is { code: string } {
  return typeof error === "object" && error !== null && "severity" in error && "code" in error;
}

/** pg reports a lost connection as an `error` event, which ends the process if nobody listens. */
function survivePeerLoss(pool: Pool): void {
  if (watched.has(pool)) return;
  watched.add(pool);
  // The pool has already dropped an idle client by the time that it tells us.
  pool.on("error", () => {});
  // It takes its own listener off a client just after this event.
  pool.on("acquire", (client) => {
    if (watched.has(client)) return;
    watched.add(client);
    client.on("error", () => lost.add(client));
  });
}

/**
 * Sends the protocol's CancelRequest to the client's own server. Closing the socket is not enough: the server notices
 * only when the statement ends, and keeps its locks until then.
 */
function cancelStatement(client: PoolClient): void {
  const { host, port, processID, secretKey } = client as unknown as Record<
    "port" | "processID" | "secretKey",
    number
  > & { host: string };
  if (typeof secretKey !== "number") return;
  const request = Buffer.alloc(16);
  [16, 80877102, processID, secretKey].forEach((word, index) => request.writeInt32BE(word, index * 4));
  const socket = host.startsWith("/") ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
  // If this fails, the server still rolls back when the statement ends.
  socket.on("error", () => {});
  socket.setTimeout(10_000, () => socket.destroy());
  socket.resume().end(request);
}
