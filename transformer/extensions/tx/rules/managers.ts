import { sqliteAbilities } from "../../../../runtime/tx/drivers/better-sqlite3.js";
import { UNKNOWN, unsupportedOptions } from "../../../../runtime/tx/option-rules.js";
import type { Rule } from "../../../check/rule.js";
import { chainsOf, knownTypeOf } from "../../../graph/beans.js";
import type { Application, Bean } from "../../../graph/graph.js";
import type { Finding } from "../../../messages/finding.js";
import type { AnnotationUse } from "../../../model/declarations.js";
import type { TypeIndex } from "../../../model/type-index.js";
import { isCertain, transactionOf, type Transaction } from "../managers.js";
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
  bean: Bean,
  method: string,
  { use, manager }: Transaction,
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
export const transactionManagers: Rule = ({ types }, { applications }) =>
  applications.flatMap((application) => {
    // One annotation on a class governs many methods, and is wrong only once.
    const seen = new Set<AnnotationUse>();
    return application.beans.flatMap((bean) =>
      chainsOf(bean).flatMap(({ declaring, method, steps }) =>
        steps.flatMap((step) => {
          const transaction = transactionOf(step);
          if (!transaction || seen.has(transaction.use)) return [];
          seen.add(transaction.use);
          return faultsOf(types, application, bean, `${declaring.name}.${method.name}`, transaction);
        }),
      ),
    );
  });
