import { forEachApplication } from "../../../check/rule.js";
import { injectionsOf, stepsOf } from "../../../graph/beans.js";
import type { Bean } from "../../../graph/graph.js";
import { possibleTargetsOf } from "../../../graph/targets.js";
import { keyOf } from "../../../model/type-index.js";
import { isManager } from "../managers.js";
import * as messages from "../messages.js";

/** The libraries whose own objects never join a transaction. TypeORM's do. */
const DRIVERS = ["pg", "postgres", "mysql2", "@electric-sql/pglite", "better-sqlite3", "drizzle-orm", "knex"];
/** A manager of these takes the type of its client as an argument, and is given an object of that same type. */
const COPYING = ["weftly#DrizzleTransactionManager", "weftly#PrismaTransactionManager"];

/** Everything that `start` leads to through the beans that `passes` lets in, each with the bean that it began at. */
function reached(start: readonly Bean[], passes: (bean: Bean) => boolean): Map<Bean, Bean> {
  const found = new Map(start.map((bean) => [bean, bean]));
  for (const [bean, first] of found) {
    for (const next of injectionsOf(bean).flatMap(possibleTargetsOf)) {
      if (!found.has(next) && passes(next)) found.set(next, first);
    }
  }
  return found;
}

/** A query on the pool that a manager was given is in no transaction, and nothing at run time can notice. */
export const transactionBypasses = forEachApplication(({ types }, application) => {
  const managers = application.beans.filter(isManager);
  const copied = managers.flatMap(({ type }) =>
    type.kind === "named" && COPYING.includes(type.key) ? type.args.map(keyOf) : [],
  );
  // By every type that it fits, so that an alias or a subclass counts.
  const isDriver = ({ keys }: Bean): boolean =>
    [...keys].some((key) => copied.includes(key) || DRIVERS.includes(types.get(key.split("<")[0]!)?.module ?? ""));
  const sources = reached(managers, isDriver);
  if (sources.size === managers.length) return [];

  const transactional = application.beans.filter((bean) => stepsOf(bean).some(({ kind }) => kind === "transaction"));
  return [...reached(transactional, (bean) => !sources.has(bean))].flatMap(([bean, user]) =>
    injectionsOf(bean).flatMap((injection) => {
      const source = possibleTargetsOf(injection).find((target) => sources.has(target) && !managers.includes(target));
      // Asking for it by a qualifier says that it is meant.
      if (!source || sources.has(bean) || injection.qualifier !== undefined) return [];
      return messages.bypassedTransaction({ at: injection.at, bean, source, manager: sources.get(source)!, user });
    }),
  );
});
