import { CannotCreateTransactionError, describe } from "../errors.js";
import { within } from "../within.js";
import type { Engine } from "./engine.js";
import { storage } from "./call-frame.js";

/** The seconds that a pool gets to close when the running work has used up `acquireTimeout`. */
const GRACE = 0.1;

/** Lets running work finish and closes the pools, all within `acquireTimeout`. */
export async function closeEngine(engine: Engine): Promise<void> {
  const { acquireTimeout, primary, replicas, calls } = engine;
  const start = performance.now();
  // A transaction that closes its own manager would wait for itself.
  const isInside = Boolean(storage.getStore()?.transactionsOf(engine).length);
  if (!isInside) await calls.finished(acquireTimeout);

  const sources = [...(replicas?.sources ?? []), primary];
  const refusal = new CannotCreateTransactionError(
    `The transaction manager was closed while this call waited for a connection of ${primary.name}. Nothing was written.`,
  );
  for (const source of sources) source.refuseWaiting(refusal);
  const closed = Promise.all(sources.map(async ({ driver }) => driver.close?.()));

  // A transaction that never ends must not keep its locks, nor the process, for ever.
  const overdue = sources.flatMap(({ transactions }) => [...transactions]);
  const rollBackOverdue = (): void => {
    for (const transaction of overdue.filter(({ released, root }) => !released && root.state === "open")) {
      transaction.discard(new Error(`Its manager was closed ${acquireTimeout} s ago`));
      void transaction.release(true);
    }
  };
  if (overdue.length > 0) setTimeout(rollBackOverdue, acquireTimeout * 1000).unref();

  const left = isInside ? 0 : acquireTimeout - (performance.now() - start) / 1000;
  if (await within(Math.max(left, GRACE), closed)) return;
  closed.catch((error) =>
    process.emitWarning(`${primary.name} did not close: ${describe(error)}`, "TransactionWarning"),
  );
}
