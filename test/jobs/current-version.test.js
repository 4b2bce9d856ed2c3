// The other test files here run on pg-boss 10. This one runs them again on the current pg-boss, which needs a newer Node.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect } from "chai";
import { NotInstalledError, orSkip } from "../support/databases.js";
import { repository } from "../support/project.js";

const run = promisify(execFile);

describe("the current pg-boss", () => {
  it("passes the queue's tests and the listeners'", async function () {
    this.timeout(600_000);
    const node = process.env.WEFTLY_LTS_NODE ?? process.execPath;
    const preload = ["--import", new URL("current-pg-boss.js", import.meta.url).href];
    await orSkip(this, async () => {
      const isNewer = 'import("pg-boss").then(({ PgBoss }) => process.exit(PgBoss ? 0 : 1))';
      await run(node, [...preload, "-e", isNewer], { cwd: repository }).catch((cause) => {
        const advice = "Set WEFTLY_LTS_NODE to a Node 24 or later, and run: npm --prefix test/drivers run setup";
        throw new NotInstalledError(`It cannot be loaded. ${advice}`, { cause });
      });
    });
    // These adapters reach the database through pg, whose tests run.
    const mocha = ["node_modules/mocha/bin/mocha.js", "--invert", "--grep", "on (Kysely|Drizzle|TypeORM|Knex)"];
    const files = ["test/jobs/queue.test.js", "test/jobs/durable.test.js"];
    const { stdout } = await run(node, [...preload, ...mocha, ...files], { cwd: repository }).catch((error) => error);
    expect(stdout, stdout).to.match(/[1-9]\d* passed, 0 failed/);
  });
});
