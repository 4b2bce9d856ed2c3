// A database in memory whose every step a test can hold up. Real servers cannot be made to interleave on demand.
import { TransactionManager } from "../../dist/runtime/tx/index.js";

export function gate() {
  const { promise, resolve } = withResolvers();
  const arrived = withResolvers();
  return { reached: arrived.promise, open: resolve, pass: () => (arrived.resolve(), promise) };
}

function withResolvers() {
  let resolve;
  return { promise: new Promise((given) => (resolve = given)), resolve };
}

export class Database {
  committed = new Map();
  reads = 0;
  /** Runs before and after each step. */
  pause = () => {};
  /** Each runs once: after the next read has found its value, and after the next commit has taken effect. */
  afterRead;
  afterCommit;

  constructor() {
    const end = (connection) => Object.assign(connection, { writes: undefined, snapshot: undefined });
    this.transactions = new TransactionManager({
      isolationLevels: ["READ_COMMITTED", "REPEATABLE_READ"],
      defaultIsolation: "READ_COMMITTED",
      acquire: () => ({ savepoints: [] }),
      begin: (connection, { isolation }) => {
        connection.writes = new Map();
        if (isolation === "REPEATABLE READ") connection.snapshot = new Map(this.committed);
      },
      commit: async (connection) => {
        await this.pause();
        for (const [id, value] of connection.writes) this.committed.set(id, value);
        this.onCommit?.(connection.writes);
        end(connection);
        await this.#once("afterCommit");
        await this.pause();
      },
      rollback: end,
      isRefusal: () => false,
      savepoint(connection, sql) {
        if (sql.startsWith("SAVEPOINT")) connection.savepoints.push(new Map(connection.writes));
        else if (sql.startsWith("ROLLBACK")) connection.writes = new Map(connection.savepoints.at(-1));
        else connection.savepoints.pop();
      },
    });
  }

  async read(id) {
    this.reads++;
    await this.pause();
    const value = await this.transactions.withConnection(({ writes, snapshot }) =>
      writes?.has(id) ? writes.get(id) : (snapshot ?? this.committed).get(id),
    );
    await this.#once("afterRead");
    await this.pause();
    return value;
  }

  async write(id, value) {
    await this.pause();
    await this.transactions.withConnection(({ writes }) => void writes.set(id, value));
  }

  #once(name) {
    const hook = this[name];
    this[name] = undefined;
    return hook?.();
  }
}
