import type { Finding } from "../../messages/finding.js";
import * as messages from "../../messages/wiring.js";
import { methodsOf } from "../../model/inherited.js";
import { injectionsOf, type Bean, type Injection } from "../../graph/graph.js";
import { lookupOf } from "./lookups.js";
import { needsOf, possibleTargetsOf, resolve, targetsOf } from "./resolution.js";
import type { Subject } from "./subject.js";
import { prove, type Outcome, type World } from "../../graph/scenarios.js";

function returnsPromise({ types }: Subject, bean: Bean, name: string): boolean {
  const type = bean.exact ?? bean.type;
  return (
    type.kind === "named" &&
    methodsOf(types, type).find(({ member }) => member.name === name)?.member.result === "promise"
  );
}

function isAsync(subject: Subject, bean: Bean): boolean {
  if (bean.origin.kind === "method" && bean.origin.method.result === "promise") return true;
  const called = [...bean.init, ...bean.properties.filter(({ method }) => method).map(({ member }) => member)];
  return called.some(({ name }) => returnsPromise(subject, bean, name));
}

const warm = new WeakMap<Subject, ReadonlySet<Bean>>();

/** The beans that may exist by the time they are looked up: made at start-up, or by a caller that can wait. */
function warmBeans(subject: Subject): ReadonlySet<Bean> {
  if (!warm.has(subject)) {
    const all = subject.lineage.flatMap(({ beans }) => beans);
    const awaitedCalls = subject.calls.filter(({ name }) => name === "getBeanAsync" || name === "getBeanProvider");
    const canWait = (bean: Bean): Injection[] =>
      injectionsOf(bean).filter(
        (each) => each.kind === "deferred" && (each.optional || returnsPromise(subject, bean, each.name)),
      );
    const beans = new Set([
      ...all.filter(
        (bean) =>
          (bean.scope === "singleton" && !bean.lazy) ||
          bean.listeners.length > 0 ||
          bean.aspect ||
          bean.keys.has("weftly#SmartLifecycle"),
      ),
      ...awaitedCalls.flatMap((call) => lookupOf(subject, call)?.candidates ?? all),
      ...all.flatMap(canWait).flatMap(({ candidates }) => candidates),
    ]);
    for (const bean of beans) {
      for (const need of needsOf(subject, bean))
        for (const target of possibleTargetsOf(subject, need)) beans.add(target);
      for (const name of [...bean.uses, ...(bean.calls ?? []).map((call) => call.name)])
        for (const target of subject.application.beansNamed(name)) beans.add(target);
    }
    warm.set(subject, beans);
  }
  return warm.get(subject)!;
}

/** The beans from `bean` to one that would have to be awaited if `bean` were asked for, under the name `asked`. */
export function awaitedPath(subject: Subject, world: World, bean: Bean, asked?: string): Bean[] | undefined {
  const paths = new Map([[bean, [bean]]]);
  for (const [each, path] of paths) {
    if (each.scope !== "prototype" && ((each.scope === "singleton" && !each.lazy) || warmBeans(subject).has(each)))
      continue;
    const wantsProduct = each.product && !(each === bean && asked?.startsWith("&"));
    if (isAsync(subject, each) || (wantsProduct && returnsPromise(subject, each, "getObject"))) return path;
    for (const target of needsOf(subject, each).flatMap((need) => targetsOf(subject, world, need))) {
      // A stand-in is injected at once.
      if (!paths.has(target) && (!target.proxy || target.scope === each.scope)) paths.set(target, [...path, target]);
    }
  }
  return undefined;
}

/** `@Lazy`, `ObjectFactory`, a scoped stand-in and a synchronous `@Lookup` cannot wait for a bean. */
export function awaitedBeans(subject: Subject): Finding[] {
  return subject.beans.flatMap((bean) =>
    injectionsOf(bean).flatMap((injection) => {
      const { kind, optional, candidates, name, at } = injection;
      const isLookup = bean.lookups.includes(injection);
      const isStandIn = (target: Bean): boolean => kind === "one" && !!target.proxy && target.scope !== bean.scope;
      const isDeferred = kind === "deferred" && !optional && !(isLookup && returnsPromise(subject, bean, name));
      if (!isDeferred && !candidates.some(isStandIn)) return [];
      const proof = prove(subject, (world): Outcome<Bean[]> => {
        if (!world.has(bean)) return "absent";
        const { chosen } = resolve(subject, world, candidates, name);
        return (
          (chosen && (isDeferred || isStandIn(chosen)) && awaitedPath(subject, world, chosen, injection.qualifier)) ||
          "fine"
        );
      });
      if (!proof) return [];
      const fix = isLookup
        ? "Declare the method to return a promise"
        : "Inject an ObjectProvider and await getObjectAsync()";
      return messages.asyncBehindSync({
        at,
        path: proof.fault,
        when: proof.when,
        what: `'${name}' of '${bean.name}'`,
        fix,
      });
    }),
  );
}
