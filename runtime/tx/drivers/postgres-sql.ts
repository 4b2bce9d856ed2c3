import type { TransactionSettings } from "../driver.js";
import { ISOLATIONS } from "../option-rules.js";

/** What PostgreSQL honours, whichever library reaches it. It runs READ UNCOMMITTED as READ COMMITTED, as SQL allows. */
export const postgresAbilities = {
  isolationLevels: ISOLATIONS,
  defaultIsolation: "READ_COMMITTED",
  readOnly: true,
} as const;

/** The words after `BEGIN` or `SET TRANSACTION`, with a space before them. */
export function transactionModes({ isolation, readOnly }: TransactionSettings): string {
  return `${isolation ? ` ISOLATION LEVEL ${isolation}` : ""}${readOnly ? " READ ONLY" : ""}`;
}

/** Whether a SQLSTATE says that a statement was refused, and not that the session or the server broke during it. */
export function isRefusalState(state: unknown): boolean {
  return typeof state === "string" && /^[0-9A-Z]{5}$/.test(state) && !/^(08|57P|58|XX|40003)/.test(state);
}
