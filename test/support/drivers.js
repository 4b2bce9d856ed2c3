// Loads the drivers in test/drivers, which `npm ci` leaves out because they take a minute to build.
import { createRequire } from "node:module";
import { NotInstalledError } from "./databases.js";

// test/drivers/matrix.js names a folder of other versions. What that lacks is found above it.
const require = createRequire(new URL(`../drivers/${process.env.WEFTLY_DRIVERS ?? "."}/package.json`, import.meta.url));

function load(name, use) {
  try {
    return use();
  } catch (cause) {
    throw new NotInstalledError(`${name} is not built. Run: npm --prefix test/drivers run setup`, { cause });
  }
}

/** better-sqlite3's `Database` class. */
export function loadSqlite() {
  return load("better-sqlite3", () => {
    const Database = require("better-sqlite3");
    new Database(":memory:").close();
    return Database;
  });
}

/** The last major version of postgres.js that the adapter refuses. */
export const loadPostgres3 = () => load("postgres.js 3", () => require("postgres3"));

/** The generated `PrismaClient`, its `Prisma` namespace, and the adapter for pg with its own `Pool`. */
export function loadPrisma() {
  return load("Prisma's client", () => {
    const { PrismaClient, Prisma } = require("@prisma/client");
    // The adapter takes a pool from any other copy of pg for a configuration, and connects to the default address.
    const { Pool } = createRequire(require.resolve("@prisma/adapter-pg"))("pg");
    return { PrismaClient, Prisma, Pool, PrismaPg: require("@prisma/adapter-pg").PrismaPg };
  });
}
