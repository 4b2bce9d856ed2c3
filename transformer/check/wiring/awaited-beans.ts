import { definedBeans } from "../../graph/applications.js";
import { injectionsOf } from "../../graph/beans.js";
import type { Bean } from "../../graph/graph.js";
import { prove } from "../../graph/scenarios.js";
import * as messages from "../../messages/wiring.js";
import { forEachApplication } from "../rule.js";
import { awaitedPathsIn, returnsPromise } from "./awaited-paths.js";

/** `@Lazy`, `ObjectFactory`, a scoped stand-in and a synchronous `@Lookup` cannot wait for a bean. */
export const awaitedBeans = forEachApplication((model, application) => {
  const awaitedPath = awaitedPathsIn(model, application);
  return definedBeans(application).flatMap((bean) =>
    injectionsOf(bean).flatMap((injection) => {
      const { kind, deferred, optional, candidates, choice, qualifier, name, at } = injection;
      const isLookup = bean.lookups.includes(injection);
      const isStandIn = (target: Bean): boolean => !deferred && !!target.proxy && target.scope !== bean.scope;
      const cannotWait = deferred && !optional && !(isLookup && returnsPromise(model.types, bean, name));
      if (kind !== "one" || (!cannotWait && !candidates.some(isStandIn))) return [];
      const proof = prove(application, [bean], (scenario) => {
        const { chosen } = scenario.read(choice);
        return chosen && (cannotWait || isStandIn(chosen)) && awaitedPath(scenario, chosen, qualifier);
      });
      if (!proof) return [];
      const fix = isLookup
        ? "Declare the method to return a promise"
        : "Inject an ObjectProvider and await getObjectAsync()";
      const what = `'${name}' of '${bean.name}'`;
      return messages.asyncBehindSync({ at, path: proof.fault, when: proof.when, what, fix });
    }),
  );
});
