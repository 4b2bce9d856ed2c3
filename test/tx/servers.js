// The two database servers, each with its plain driver, for tests that run compiled applications on them.
import mysql from "mysql2/promise";
import pg from "pg";
import { Mysql2TransactionManager } from "weftly/tx/mysql2";
import { PgTransactionManager } from "weftly/tx/pg";
import { mysqld, startMariaDb, startPostgres } from "../support/databases.js";
import { mariaDb, postgres } from "./engines.js";

const controls = [
  "COMMIT",
  "ROLLBACK",
  "COMMIT AND CHAIN",
  "ROLLBACK AND CHAIN",
  "COMMIT; BEGIN",
  "ROLLBACK; BEGIN",
  "COMMIT; BEGIN; INSERT INTO mark VALUES (0)",
];

// `controls` are statements that end a transaction. `connect` gives a manager over a new pool, `sql` to get rows through its client, and `borrowed` to count leaks.
export const servers = [
  {
    name: "PostgreSQL",
    start: () => startPostgres({ deadlock_timeout: "20ms" }),
    connect(config, size, options) {
      const pool = new pg.Pool({ ...config, max: size });
      const manager = new PgTransactionManager(pool, options);
      return {
        manager,
        sql: async (text) => (await manager.client.query(text)).rows,
        borrowed: () => postgres.borrowed(pool),
      };
    },
    otherConnections:
      "SELECT pid AS id FROM pg_stat_activity WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()",
    openTransactions: "SELECT 1 FROM pg_stat_activity WHERE state LIKE 'idle in transaction%'",
    controls: [...controls, "END", "ABORT"],
    kill: (id) => `SELECT pg_terminate_backend(${id})`,
  },
  {
    name: "MariaDB",
    // At its default level, MySQL locks a table's end when a savepoint undoes an insert, and some trees then wait for themselves.
    start: () => startMariaDb(mysqld ? ["--transaction-isolation=READ-COMMITTED"] : []),
    connect(config, size, options) {
      const pool = mysql.createPool({ ...config, connectionLimit: size, trace: false, multipleStatements: true });
      const manager = new Mysql2TransactionManager(pool, options);
      return {
        manager,
        sql: async (text) => (await manager.client.query(text))[0],
        borrowed: () => mariaDb.borrowed(pool),
      };
    },
    otherConnections: "SELECT id FROM information_schema.processlist WHERE db = 'weftly' AND id <> CONNECTION_ID()",
    openTransactions: "SELECT 1 FROM information_schema.innodb_trx",
    controls: [...controls, "BEGIN", "CHECK TABLE mark", "DROP TABLE missing"],
    kill: (id) => `KILL ${id}`,
  },
];
