import assert from "node:assert/strict";
import type { TransactionManager } from "../manager.js";
import { callbackCases } from "./callbacks.js";
import { concurrencyCases } from "./concurrency.js";
import { faultCases } from "./faults.js";
import { semanticsCases } from "./semantics.js";
import { OpenedAdapter, type Case, type Setup, type TransactionContractSetup } from "./setup.js";

export type { TransactionContractSetup };

/** One test of the contract. `run` rejects if the adapter breaks it. */
export interface TransactionContractCase {
  readonly name: string;
  readonly run: () => Promise<void>;
}

/**
 * The tests that every adapter must pass, for any test runner. Run them one at a time:
 * `for (const { name, run } of transactionContract(setup)) it(name, run);`
 */
export function transactionContract<Manager extends TransactionManager>(
  setup: TransactionContractSetup<Manager>,
): TransactionContractCase[] {
  return [...semanticsCases, ...concurrencyCases, ...faultCases, ...callbackCases]
    .filter(({ when }) => !when || when(setup))
    .map((test) => ({ name: test.name, run: () => runCase(setup, test) }));
}

async function runCase(setup: Setup, { options = {}, run }: Case): Promise<void> {
  const manager = await setup.open(options);
  try {
    const adapter = new OpenedAdapter(setup, manager);
    await run(adapter);
    // Whatever happened, the manager must still work, and must have given everything back.
    await adapter.run(() => adapter.insert("afterwards"));
    assert.ok((await setup.names(manager)).includes("afterwards"), "A later transaction did not commit.");
    assert.equal(setup.borrowed?.(manager) ?? 0, 0, "A connection was not given back.");
  } finally {
    await (setup.close ? setup.close(manager) : manager.close());
  }
}
