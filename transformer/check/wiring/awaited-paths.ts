// Whether asking for a bean would have to wait for it, or for something that it needs.
import { ownBeansNamed, visibleBeans } from "../../graph/applications.js";
import { injectionsOf, methodOf } from "../../graph/beans.js";
import type { Application, Bean, Injection } from "../../graph/graph.js";
import type { Scenario } from "../../graph/scenarios.js";
import { possibleTargetsOf, targetsOf } from "../../graph/targets.js";
import type { Model } from "../../model/model.js";
import type { TypeIndex } from "../../model/type-index.js";
import { once } from "../../once.js";

export function returnsPromise(types: TypeIndex, bean: Bean, method: string): boolean {
  return methodOf(types, bean, method)?.result === "promise";
}

function isAsync(types: TypeIndex, bean: Bean): boolean {
  if (bean.origin.kind === "method" && bean.origin.method.result === "promise") return true;
  const called = [...bean.init, ...bean.properties.filter(({ method }) => method).map(({ member }) => member)];
  return called.some(({ name }) => returnsPromise(types, bean, name));
}

const isEager = ({ scope, lazy }: Bean): boolean => scope === "singleton" && !lazy;

/** The beans that may exist by the time they are looked up: made at start-up, or by a caller that can wait. */
function beansMadeEarlier({ types, calls }: Model, application: Application): ReadonlySet<Bean> {
  const all = visibleBeans(application);
  const asked = new Map(application.lookups.map(({ call, candidates }) => [call, candidates]));
  const awaitedCalls = calls.filter(({ name }) => name === "getBeanAsync" || name === "getBeanProvider");
  const canWait = (bean: Bean): Injection[] =>
    injectionsOf(bean).filter((each) => each.deferred && (each.optional || returnsPromise(types, bean, each.name)));
  const beans = new Set([
    ...all.filter(
      (bean) => isEager(bean) || bean.listeners.length > 0 || bean.aspect || bean.keys.has("weftly#SmartLifecycle"),
    ),
    ...awaitedCalls.flatMap((call) => asked.get(call) ?? all),
    ...all.flatMap(canWait).flatMap(({ candidates }) => candidates),
  ]);
  for (const bean of beans) {
    const used = bean.uses.flatMap((name) => ownBeansNamed(application, name));
    for (const target of [...used, ...[...bean.needs, ...bean.calls].flatMap(possibleTargetsOf)]) beans.add(target);
  }
  return beans;
}

/** The beans from `bean` to one that would have to be awaited if `bean` were asked for, under the name `asked`. */
export type AwaitedPath = (scenario: Scenario, bean: Bean, asked?: string) => Bean[] | undefined;

export function awaitedPathsIn(model: Model, application: Application): AwaitedPath {
  const { types } = model;
  const madeEarlier = once(() => beansMadeEarlier(model, application));
  return (scenario, bean, asked) => {
    const paths = new Map([[bean, [bean]]]);
    for (const [each, path] of paths) {
      if (each.scope !== "prototype" && (isEager(each) || madeEarlier().has(each))) continue;
      const wantsProduct = each.product && !(each === bean && asked?.startsWith("&"));
      if (isAsync(types, each) || (wantsProduct && returnsPromise(types, each, "getObject"))) return path;
      for (const target of each.needs.flatMap((need) => targetsOf(scenario, need))) {
        // A stand-in is injected at once.
        if (!paths.has(target) && (!target.proxy || target.scope === each.scope)) paths.set(target, [...path, target]);
      }
    }
    return undefined;
  };
}
