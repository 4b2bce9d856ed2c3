import { sqliteAbilities } from "../../../../runtime/tx/drivers/better-sqlite3.js";
import { UNKNOWN, unsupportedOptions } from "../../../../runtime/tx/option-rules.js";
import { forEachApplication } from "../../../check/rule.js";
import { knownTypeOf } from "../../../graph/beans.js";
import type { Application, Bean } from "../../../graph/graph.js";
import type { Finding } from "../../../messages/finding.js";
import type { AnnotationUse } from "../../../model/declarations.js";
import type { TypeIndex } from "../../../model/type-index.js";
import { isCertain, transactionsOf, type MethodTransaction } from "../managers.js";
import * as messages from "../messages.js";
import { managerNameOf, optionsOf } from "../options.js";

/** The adapters that are known at build time to lack something. The others are asked when the context starts. */
const ABILITIES = new Map([["weftly#BetterSqlite3TransactionManager", { ...sqliteAbilities, savepoint: true }]]);

function unsupportedBy(types: TypeIndex, manager: Bean, use: AnnotationUse): Finding[] {
  const type = knownTypeOf(manager);
  const written = optionsOf(use);
  return [...ABILITIES].flatMap(([key, abilities]) => {
    const options =
      type && written !== UNKNOWN && types.isSubtype(type.key, key) ? unsupportedOptions(written, abilities) : [];
    return options.length > 0 ? messages.unsupportedTransactionOption({ at: use.at, options, manager }) : [];
  });
}

function faultsOf(
  types: TypeIndex,
  { root }: Application,
  { bean, method, use, manager }: MethodTransaction,
): Finding[] {
  const { at, candidates, qualifier, choice } = manager;
  const managers = manager.fitting.filter(({ autowireCandidate }) => autowireCandidate);
  if (candidates.length === 0) {
    if (qualifier !== undefined && managers.length > 0)
      return [messages.unknownTransactionManager({ at, name: qualifier, managers })];
    return [messages.noTransactionManager({ at, method, application: root.name, root: root.at })];
  }
  if (choice.kind !== "value" || !isCertain(bean, manager) || managerNameOf(use) === UNKNOWN) return [];
  const { chosen, tied } = choice.value;
  return chosen
    ? unsupportedBy(types, chosen, use)
    : [messages.ambiguousTransactionManager({ at, method, managers: tied })];
}

/** Each transaction needs one manager, which can do what its options ask. */
export const transactionManagers = forEachApplication(({ types }, application) =>
  transactionsOf(application.beans).flatMap((transaction) => faultsOf(types, application, transaction)),
);
