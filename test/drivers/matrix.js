// Runs the adapters' tests on the oldest versions that the docs claim, and on those that need a newer Node.
// Usage: node test/drivers/matrix.js [--short] [oldest|newest]. `--short` leaves out the contract and the replicas.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const repository = path.join(import.meta.dirname, "../..");
const isShort = process.argv.includes("--short");
const named = process.argv.slice(2).filter((argument) => !argument.startsWith("--"));
const cache = process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), ".cache");
const nodes = {
  oldest: process.execPath,
  newest: process.env.WEFTLY_LTS_NODE ?? path.join(cache, "weftly/node-26/bin/node"),
};
// The other libraries' newest versions are the ones that `npm test` uses.
const subjects = { oldest: "", newest: "(?=.*(through kysely|on SQLite))" };

const run = (program, args, cwd, env) =>
  execFileSync(program, args, { cwd, stdio: "inherit", env: { ...process.env, ...env } });

function generatePrismaClient(folder) {
  const schema = fs.readFileSync(path.join(import.meta.dirname, "prisma/schema.prisma"), "utf8");
  fs.writeFileSync(path.join(folder, "node_modules/schema.prisma"), schema.replace("../node_modules/", "./"));
  // Generating needs no engine. Naming a file for it keeps Prisma from downloading one.
  const env = { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" };
  run("npx", ["prisma", "generate", "--schema", "node_modules/schema.prisma"], folder, env);
}

for (const set of named.length > 0 ? named : Object.keys(nodes)) {
  if (!Object.hasOwn(nodes, set)) throw new Error(`There is no set of versions '${set}'. Name oldest or newest.`);
  const folder = path.join(import.meta.dirname, set);
  const has = (name) => fs.existsSync(path.join(folder, "node_modules", name));
  if (!has("")) run("npm", ["ci", "--ignore-scripts", "--legacy-peer-deps", "--loglevel=error"], folder);
  if (has("prisma") && !has(".prisma/client")) generatePrismaClient(folder);
  const files = ["contract", ...(isShort || set === "newest" ? [] : ["production"])].map(
    (name) => `test/tx/${name}.test.js`,
  );
  const titles = `^${subjects[set]}${isShort ? "(?!.*keeps the contract)" : ""}`;
  console.log(`The ${set} versions:`);
  const mocha = ["node_modules/mocha/bin/mocha.js", "--grep", titles, ...files];
  run(nodes[set], ["--import", "./test/drivers/redirect.js", ...mocha], repository, { WEFTLY_DRIVERS: set });
}
