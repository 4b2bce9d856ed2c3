import { TransactionManager } from "../tx/manager.js";
import { ISOLATIONS } from "../tx/option-rules.js";

export const MANAGER = { type: "weftly#TransactionManager", class: TransactionManager };

function nothing(): void {}

/** A fake cannot be a manager by shape. Its members go on one that has every option and no database. */
export function managerFrom(members: unknown): TransactionManager {
  if (members instanceof TransactionManager) return members;
  const commands = { begin: nothing, commit: nothing, rollback: nothing, savepoint: nothing };
  const driver = { name: "a fake manager", isolationLevels: ISOLATIONS, readOnly: true, ...commands };
  return Object.assign(new TransactionManager({ ...driver, defaultIsolation: "READ_COMMITTED" }), members);
}
