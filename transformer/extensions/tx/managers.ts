// Which manager serves a @Transactional method.
import { choose } from "../../../runtime/core/choose.js";
import { sqliteAbilities } from "../../../runtime/tx/drivers/better-sqlite3.js";
import { UNKNOWN, unsupportedOptions } from "../../../runtime/tx/option-rules.js";
import * as messages from "./messages.js";
import type { Code } from "../../lower/code.js";
import type { AnnotationUse } from "../../model/declarations.js";
import type { Application, Bean } from "../../graph/graph.js";
import type { NamedType } from "../../model/types.js";
import { knownTypeOf } from "../../link/beans/callbacks.js";
import { candidatesFor } from "../../link/injection/candidates.js";
import type { ApplicationLinker } from "../../link/linker.js";
import { managerNameOf, optionsOf } from "./options.js";

export const MANAGER: NamedType = { kind: "named", key: "weftly#TransactionManager", args: [] };

/** The adapters that are known at build time to lack something. The others are asked when the context starts. */
const ABILITIES = new Map([["weftly#BetterSqlite3TransactionManager", { ...sqliteAbilities, savepoint: true }]]);

const checked = new WeakMap<Application, Set<AnnotationUse>>();

/** One annotation on a class governs many methods, and is wrong only once. */
function isFirstSight(application: Application, use: AnnotationUse): boolean {
  const seen = checked.get(application) ?? new Set();
  checked.set(application, seen);
  return !seen.has(use) && !!seen.add(use);
}

function checkAbilities({ types, report }: ApplicationLinker, use: AnnotationUse, manager: Bean): void {
  const type = knownTypeOf(manager);
  const written = optionsOf(use);
  for (const [key, abilities] of ABILITIES) {
    const options =
      type && written !== UNKNOWN && types.isSubtype(type.key, key) ? unsupportedOptions(written, abilities) : [];
    if (options.length > 0) report(messages.unsupportedTransactionOption({ at: use.at, options, manager }));
  }
}

/** Links the manager that `use` asks for, on behalf of `method` of `bean`. `usual` names the default one. */
export function linkManager(
  linker: ApplicationLinker,
  bean: Bean,
  use: AnnotationUse,
  method: string,
  usual?: string,
): Code {
  const { types, application } = linker;
  const { at } = use;
  const written = managerNameOf(use) ?? usual;
  const qualifier = written === UNKNOWN ? undefined : written;
  const managers = candidatesFor(types, application, MANAGER);
  const candidates = qualifier === undefined ? managers : candidatesFor(types, application, MANAGER, qualifier);
  const isFirst = isFirstSight(application, use);
  const report: ApplicationLinker["report"] = (finding) => isFirst && linker.report(finding);
  const code = { type: MANAGER.key, name: "@Transactional", qualifier };

  const own = candidates.filter(
    (manager) => manager !== bean && application.beansNamed(manager.name).includes(manager),
  );
  const isCertain = candidates.every((manager) => manager.conditions.length === 0) && own.length === candidates.length;
  const choice = isCertain && written !== UNKNOWN ? choose(candidates, {}) : undefined;
  for (const { name } of choice?.chosen ? [choice.chosen] : own) if (!bean.uses.includes(name)) bean.uses.push(name);

  if (candidates.length === 0 && (qualifier === undefined || managers.length === 0)) {
    report(
      messages.noTransactionManager({ at, method, application: application.root.name, root: application.root.at }),
    );
  } else if (candidates.length === 0) {
    report(messages.unknownTransactionManager({ at, name: qualifier!, managers }));
  } else if (choice?.chosen) {
    checkAbilities({ ...linker, report }, use, choice.chosen);
  } else if (choice) {
    report(messages.ambiguousTransactionManager({ at, method, managers: choice.tied }));
  }
  // Where conditions or parents decide, the proof of the wiring takes over.
  const isSettled = candidates.length === 0 || written === UNKNOWN || (choice && !choice.chosen);
  if (!isSettled && !bean.lookups.some((other) => other.wanted === MANAGER && other.qualifier === qualifier)) {
    bean.lookups.push({
      name: code.name,
      at,
      kind: "deferred",
      wanted: MANAGER,
      qualifier,
      optional: false,
      candidates,
      code,
    });
  }
  return code;
}
