import type { TransactionDriver } from "../driver.js";
import { isSqliteDatabase, sqliteDriver } from "./better-sqlite3.js";
import { isMysql2Pool, mysql2Driver } from "./mysql2.js";
import { isPgPool, pgDriver } from "./pg.js";
import { isPglite, pgliteDriver } from "./pglite.js";

/** The libraries that query builders and ORMs can run on. */
export type DriverKind = "pg" | "pglite" | "mysql2" | "better-sqlite3";

export interface Recognised<Kind = DriverKind> {
  readonly kind: Kind;
  readonly driver: TransactionDriver<unknown>;
}

/** The driver for what an ORM is connected through. It goes by shape, as a process may hold two copies of a library. */
export function recognise(source: unknown, problem: string): Recognised {
  if (typeof source === "object" && source !== null) {
    if (isPgPool(source)) return { kind: "pg", driver: pgDriver(source) };
    if (isPglite(source)) return { kind: "pglite", driver: pgliteDriver(source) };
    if (isMysql2Pool(source)) return { kind: "mysql2", driver: mysql2Driver(source) };
    if (isSqliteDatabase(source)) return { kind: "better-sqlite3", driver: sqliteDriver(source) };
  }
  throw new TypeError(problem);
}

/** The driver of a replica. A query is built for the primary's library, so the replica must be of the same one. */
export function replicaDriver(primary: Recognised<string>, replica: Recognised<string>): TransactionDriver<unknown> {
  if (replica.kind === primary.kind) return replica.driver;
  throw new TypeError(`A replica must use the primary's library, ${primary.kind}, and this one uses ${replica.kind}.`);
}
