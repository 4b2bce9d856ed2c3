import type { Database } from "better-sqlite3";
import type { Knex } from "knex";
import type { Connection } from "mysql2";
import type { Client } from "pg";
import { oncePer } from "../../core/maps.js";
import type { TransactionDriver } from "../driver.js";
import { sqliteAbilities, sqliteDriver } from "./better-sqlite3.js";
import { mysql2Commands } from "./mysql2.js";
import { pgCommands } from "./pg.js";
import type { Recognised } from "./recognise.js";

/** The parts of Knex's `Client` that give out connections. */
interface KnexPool {
  readonly driverName: string;
  readonly pool?: { readonly max?: number };
  acquireConnection(): Promise<unknown>;
  releaseConnection(connection: unknown): unknown;
}

/** A driver that takes its connections from Knex's own pool. They are those of pg, mysql2 or better-sqlite3. */
export function knexDriver(knex: Knex): Recognised {
  const client = knex?.client as KnexPool | undefined;
  if (typeof knex !== "function" || !client?.pool || knex.isTransaction) {
    throw new TypeError("KnexTransactionManager needs the result of knex({ client, connection }), with its pool.");
  }
  const kind = client.driverName;
  const pooled = { name: "Knex", acquire: () => client.acquireConnection(), close: () => knex.destroy() };
  if (kind === "better-sqlite3") return { kind, driver: { ...sqliteCommands(client), ...pooled } };
  if (kind !== "pg" && kind !== "mysql2") {
    throw new TypeError(
      `KnexTransactionManager works with the clients "pg", "mysql2" and "better-sqlite3", and this Knex uses "${kind}".`,
    );
  }
  const commands: TransactionDriver<unknown> = kind === "pg" ? pgCommands : mysql2Commands((raw: Connection) => raw);
  const release = (connection: unknown, broken: boolean): unknown => {
    if (broken || commands.monitor!(connection).lost) {
      // The pool drops such a connection only when it next wants one, and its locks must go now.
      Object.assign(connection as object, { __knex__disposed: "The transaction manager has discarded a connection." });
      if (kind === "pg") (connection as Client).end(() => {});
      else (connection as Connection).destroy();
    }
    return client.releaseConnection(connection);
  };
  return { kind, driver: { ...commands, ...pooled, poolSize: client.pool.max, release } };
}

/** Knex opens the database only when it is first asked for it. */
function sqliteCommands(client: KnexPool): TransactionDriver<Database> {
  const on = oncePer(sqliteDriver);
  return {
    ...sqliteAbilities,
    singleConnection: true,
    begin: (db, settings) => on(db).begin(db, settings),
    commit: (db, afterError) => on(db).commit(db, afterError),
    rollback: (db) => on(db).rollback(db),
    savepoint: (db, sql) => db.exec(sql),
    monitor: (db) => on(db).monitor!(db),
    release(db, broken) {
      try {
        return on(db).release!(db, broken);
      } finally {
        client.releaseConnection(db);
      }
    },
  };
}
