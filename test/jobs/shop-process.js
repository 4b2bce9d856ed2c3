// Runs the compiled fixtures/jobs/shop in a process that a test can kill. It tells its parent of each call.
import pg from "pg";
import { PgTransactionManager } from "weftly/tx/pg";

const { app, url, queue, properties, publish, hangIn, dieAfterCommit } = JSON.parse(process.argv[2]);
const shop = await import(app);
const manager = new PgTransactionManager(new pg.Pool({ connectionString: url }));

function call(method, ...args) {
  process.send([method, ...args]);
  if (method === hangIn) return new Promise(() => {});
}

process.on("disconnect", () => process.exit());
const context = await shop.start({ manager, queue, call }, { properties });
if (publish) {
  await manager.execute(async (transaction) => {
    if (dieAfterCommit) transaction.afterCommit(() => process.kill(process.pid, "SIGKILL"));
    await context.publishEvent(new shop.Placed(publish));
  });
}
