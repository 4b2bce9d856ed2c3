import { UNKNOWN } from "../../../../runtime/tx/option-rules.js";
import { forEachApplication } from "../../../check/rule.js";
import { visibleBeans } from "../../../graph/applications.js";
import { injectionsOf, stepsOf } from "../../../graph/beans.js";
import type { Bean } from "../../../graph/graph.js";
import { possibleTargetsOf } from "../../../graph/targets.js";
import type { AnnotationUse } from "../../../model/declarations.js";
import { oncePer } from "../../../once.js";
import { isManager, MANAGER, transactionOf, transactionsOf } from "../managers.js";
import * as messages from "../messages.js";
import { managerNameOf, optionsOf } from "../options.js";

/** A way from a bean to the database of `manager`, which ends at `client`. */
interface Access {
  readonly manager: Bean;
  readonly client: Bean;
  /** Nothing on the way could begin a transaction of that manager, so its queries autocommit. */
  readonly autocommits: boolean;
}

const managersOf = (bean: Bean): Bean[] =>
  stepsOf(bean).flatMap((step) => {
    const transaction = transactionOf(step);
    return transaction ? possibleTargetsOf(transaction.manager) : [];
  });

/** The beans that `bean` is given or calls for. The lookups that `@Transactional` adds are not its own. */
function collaboratorsOf(bean: Bean): Bean[] {
  const injected = injectionsOf(bean).filter(({ wanted }) => wanted !== MANAGER);
  return [...injected, ...bean.calls].flatMap(possibleTargetsOf);
}

function accessesOf(managers: readonly Bean[], start: Bean): Access[] {
  return managers.flatMap((manager): Access[] => {
    // TypeORM's manager hooks into its data source, so that joins too.
    const isTypeOrm = manager.keys.has("weftly#TypeOrmTransactionManager");
    const hooked = isTypeOrm ? collaboratorsOf(manager).filter(isDataSource) : [];
    const search = (passes: (bean: Bean) => boolean, next: (bean: Bean) => Bean[]): Bean | undefined => {
      const seen = new Set([start]);
      for (const bean of seen) {
        for (const other of next(bean)) {
          if (hooked.includes(other)) return other;
          if (other === manager) return bean === start ? manager : bean;
          if (!isManager(other) && passes(other)) seen.add(other);
        }
      }
      return undefined;
    };
    const bare = search(
      (bean) => !managersOf(bean).includes(manager) && !bean.keys.has("weftly#TransactionTemplate"),
      // Whoever asks for any `TransactionManager` gets no client with it, and can only begin transactions.
      (bean) => collaboratorsOf(bean).filter((other) => other !== manager || takesAdapter(bean, manager)),
    );
    // A factory method may take its manager from a field of its configuration.
    const withOwner = (bean: Bean): Bean[] => [
      ...collaboratorsOf(bean),
      ...(bean.origin.kind === "method" && bean.origin.owner ? [bean.origin.owner] : []),
    ];
    const client = bare ?? search(() => true, withOwner);
    return client ? [{ manager, client, autocommits: bare !== undefined }] : [];
  });
}

const isDataSource = ({ keys }: Bean): boolean => [...keys].some((key) => /^typeorm\b.*#DataSource$/.test(key));

function takesAdapter(bean: Bean, manager: Bean): boolean {
  const asked = injectionsOf(bean).filter((injection) => possibleTargetsOf(injection).includes(manager));
  return bean.calls.length > 0 || asked.some(({ wanted }) => wanted.kind !== "named" || wanted.key !== MANAGER.key);
}

function runsWithout(use: AnnotationUse): boolean {
  const options = optionsOf(use);
  return options === UNKNOWN || ["NOT_SUPPORTED", "NEVER"].includes((options as { propagation: string }).propagation);
}

/** Managers are independent, so a transaction of one does nothing for the queries that go through another's client. */
export const otherManagersClients = forEachApplication((_, application) => {
  const managers = visibleBeans(application).filter(isManager);
  if (managers.length < 2) return [];
  const accessesFrom = oncePer((bean: Bean) => accessesOf(managers, bean));
  // Beans that share an annotation may each use other clients.
  return application.beans
    .flatMap((each) => transactionsOf([each]))
    .flatMap(({ bean, method, use, manager }) => {
      if (managerNameOf(use) === UNKNOWN || runsWithout(use)) return [];
      const own = possibleTargetsOf(manager);
      const accesses = accessesFrom(bean);
      const other = accesses.find(({ autocommits }) => autocommits);
      if (!other || own.length === 0 || accesses.some((access) => own.includes(access.manager))) return [];
      return messages.otherManagersClient({ at: use.at, method, bean, own: own[0]!, ...other });
    });
});
