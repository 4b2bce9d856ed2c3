import { allCandidates } from "../features/collections.js";
import type { Container } from "../core/container.js";
import { BeansError } from "../core/errors.js";
import type { Isolation } from "../decorators/transactions.js";
import type { TransactionManager } from "../tx/manager.js";
import { MANAGER } from "./fake-manager.js";

/** Options of a test context's `withRollback`. */
export interface RollbackOptions {
  /** The name or qualifier of the one manager to use. By default, each that the context has started. */
  transactionManager?: string;
  /** The level of the test's transaction, which all transactions inside it then have. */
  isolation?: Isolation;
}

export async function managersOf(container: Container, qualifier: string | undefined): Promise<TransactionManager[]> {
  const all = allCandidates(container, { ...MANAGER, qualifier });
  const started = all.filter((entry) => entry.ready || entry.container.eager(entry));
  const managers: TransactionManager[] = [];
  for (const { definition } of started.length > 0 ? started : all) {
    managers.push(await container.getAsync({ bean: definition.name }));
  }
  if (managers.length > 0) return managers;
  const which = qualifier === undefined ? "" : ` named or qualified '${qualifier}'`;
  throw new BeansError(`withRollback() needs a transaction manager${which}, but the context has none.`);
}
