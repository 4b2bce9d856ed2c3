// Which manager serves a @Transactional method.
import { UNKNOWN } from "../../../runtime/tx/option-rules.js";
import { chainsOf } from "../../graph/beans.js";
import type { Bean, Injection, Step } from "../../graph/graph.js";
import { possibleTargetsOf } from "../../graph/targets.js";
import type { ApplicationLinker } from "../../link/linker.js";
import { methodLabel, type AnnotationUse } from "../../model/declarations.js";
import { typeNamed } from "../../model/types.js";
import { collaborator, noteUses } from "../wrappers/collaborators.js";
import { managerNameOf } from "./options.js";

export const MANAGER = typeNamed("weftly#TransactionManager");

export const isManager = ({ keys, productKeys }: Bean): boolean =>
  keys.has(MANAGER.key) || productKeys.has(MANAGER.key);

/** What a step needs to run a method in a transaction. */
export interface Transaction {
  readonly use: AnnotationUse;
  readonly manager: Injection;
}

/** A transaction where a bean's method has it. */
export interface MethodTransaction extends Transaction {
  readonly bean: Bean;
  readonly method: string;
}

/** The transaction that a step begins or joins, whichever extension added the step. */
export const transactionOf = (step: Step): Transaction | undefined =>
  "transaction" in step ? step.transaction : undefined;

/** The transactions of some beans. An annotation on a class governs many methods, and comes only with the first. */
export function transactionsOf(beans: readonly Bean[]): MethodTransaction[] {
  const seen = new Set<AnnotationUse>();
  return beans.flatMap((bean) =>
    chainsOf(bean).flatMap((chain) =>
      chain.steps.flatMap((step) => {
        const transaction = transactionOf(step);
        if (!transaction || seen.has(transaction.use)) return [];
        seen.add(transaction.use);
        return { ...transaction, bean, method: methodLabel(chain) };
      }),
    ),
  );
}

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
  const manager = collaborator(linker, MANAGER, "@Transactional", use.at, qualifier);
  const possible = written === UNKNOWN ? manager.candidates : possibleTargetsOf(manager);
  noteUses(bean, possible);
  // Where conditions or parents decide, the proof of the wiring takes over from the rule about managers.
  const isProved =
    manager.candidates.length > 0 && written !== UNKNOWN && (possible.length > 0 || !isCertain(bean, manager));
  if (isProved && !bean.lookups.some((other) => other.wanted === MANAGER && other.qualifier === qualifier))
    bean.lookups.push(manager);
  return { use, manager };
}
