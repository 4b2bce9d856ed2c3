// Which manager serves a @Transactional method.
import { UNKNOWN } from "../../../runtime/tx/option-rules.js";
import type { Bean, Injection, Step } from "../../graph/graph.js";
import { possibleTargetsOf } from "../../graph/targets.js";
import { beansFitting, candidatesFor } from "../../link/injection/candidates.js";
import type { ApplicationLinker } from "../../link/linker.js";
import { oneOf } from "../../link/resolution/resolve.js";
import type { AnnotationUse } from "../../model/declarations.js";
import type { NamedType } from "../../model/types.js";
import { managerNameOf } from "./options.js";

export const MANAGER: NamedType = { kind: "named", key: "weftly#TransactionManager", args: [] };

export const isManager = ({ keys, productKeys }: Bean): boolean =>
  keys.has(MANAGER.key) || productKeys.has(MANAGER.key);

/** What a step needs to run a method in a transaction. */
export interface Transaction {
  readonly use: AnnotationUse;
  readonly manager: Injection;
}

/** The transaction that a step begins or joins, whichever extension added the step. */
export const transactionOf = (step: Step): Transaction | undefined =>
  "transaction" in step ? step.transaction : undefined;

/** Whether one look at the candidates settles a choice, as neither conditions nor parents take part. */
export function isCertain(bean: Bean, { candidates }: Injection): boolean {
  return candidates.every((each) => each.conditions.length === 0 && each !== bean && each.root === bean.root);
}

/** Links the manager that `use` asks for on behalf of `bean`. `usual` names the default one. */
export function linkTransaction(
  linker: ApplicationLinker,
  bean: Bean,
  use: AnnotationUse,
  usual?: string,
): Transaction {
  const written = managerNameOf(use) ?? usual;
  const qualifier = written === UNKNOWN ? undefined : written;
  const name = "@Transactional";
  const manager: Injection = {
    ...oneOf(linker, candidatesFor(linker, MANAGER, qualifier)),
    name,
    at: use.at,
    deferred: true,
    wanted: MANAGER,
    qualifier,
    optional: false,
    fitting: beansFitting(linker, MANAGER),
    supply: { kind: "by-type", type: MANAGER.key, name, qualifier },
  };
  const possible = written === UNKNOWN ? manager.candidates : possibleTargetsOf(manager);
  for (const each of possible) {
    if (each !== bean && each.root === bean.root && !bean.uses.includes(each.name)) bean.uses.push(each.name);
  }
  // Where conditions or parents decide, the proof of the wiring takes over from the rule about managers.
  const isProved =
    manager.candidates.length > 0 && written !== UNKNOWN && (possible.length > 0 || !isCertain(bean, manager));
  if (isProved && !bean.lookups.some((other) => other.wanted === MANAGER && other.qualifier === qualifier))
    bean.lookups.push(manager);
  return { use, manager };
}
