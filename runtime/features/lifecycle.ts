import type { Container } from "../core/container.js";
import { dependentsOf, postOrder, reportFailures, type Failures } from "../core/destroy.js";
import { declares, isSingleton, type Entry } from "../core/entry.js";
import { BeansError, messageOf } from "../core/errors.js";
import type { SmartInitializingSingleton, SmartLifecycle } from "../context/interfaces.js";
import { doGetBean } from "../core/get-bean.js";
import { nameAndPlace } from "../core/registry.js";
import { after, each, runAsync, Step, type Work } from "../core/step.js";
import { callUserCode } from "../core/user-code.js";

declare module "../core/container.js" {
  interface Container {
    lifecycle?: LifecycleSteps;
  }
}

/** What a context calls as it starts and closes, and in `start()` and `stop()`. Each may give a `Step`. */
export type LifecycleSteps = Record<"onRefresh" | "onClose" | "start" | "stop", (stopTimeout?: number) => unknown>;

const LAST_PHASE = 0x7fffffff;

const beanOf = (entry: Entry): SmartLifecycle => entry.bean as SmartLifecycle;
const isSmart = (entry: Entry): boolean => declares(entry.definition, "SmartLifecycle");
const phaseOf = (entry: Entry): number => beanOf(entry).getPhase?.() ?? (isSmart(entry) ? LAST_PHASE : 0);
const startsItself = (entry: Entry): boolean => isSmart(entry) && beanOf(entry).isAutoStartup?.() !== false;

/** `SmartInitializingSingleton`, `Lifecycle` and `SmartLifecycle`. */
export function lifecycle(container: Container): void {
  const started = new Set<Entry>();
  const isRunning = (entry: Entry): boolean => beanOf(entry).isRunning?.() ?? started.has(entry);
  const ofType = (name: string): Entry[] =>
    container
      .ofType({ type: `weftly#${name}` })
      .filter(({ definition }) => isSingleton(definition) && !definition.bare);
  const byPhase = (): Entry[] =>
    ofType("Lifecycle")
      .filter(({ ready }) => ready)
      .sort((a, b) => phaseOf(a) - phaseOf(b));

  function* start(automatic: boolean): Work {
    // Only the bean itself can say whether it starts by itself, so even a lazy one is made.
    for (const entry of ofType("SmartLifecycle")) if (container.eager(entry)) yield doGetBean(entry);
    const chosen = new Set(byPhase().filter((entry) => !automatic || startsItself(entry)));
    const all = new Set(byPhase());
    for (const entry of postOrder([...chosen], ({ dependencies }) => dependencies)) {
      // A plain Lifecycle is started for the sake of a bean that depends on it.
      if (!(chosen.has(entry) || (all.has(entry) && !isSmart(entry))) || isRunning(entry)) continue;
      if (container.state === "closing") return;
      try {
        yield callUserCode(container, () => beanOf(entry).start(), entry.bean);
      } catch (cause) {
        throw new BeansError(`Cannot start bean ${nameAndPlace(entry.definition)}: ${messageOf(cause)}`, { cause });
      }
      started.add(entry);
    }
  }

  async function stopOne(entry: Entry, failures: Failures, timeout: number): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      if (!isRunning(entry)) return;
      started.delete(entry);
      const stopping = (): unknown => callUserCode(container, () => beanOf(entry).stop(), entry.bean);
      await new Promise((resolve, reject) => {
        const expire = (): void => reject(new BeansError(`It did not stop within ${timeout} ms.`));
        // A longer delay would overflow, and fire at once.
        if (timeout < 2 ** 31) timer = setTimeout(expire, timeout);
        runAsync(() => after(stopping(), () => {})).then(resolve, reject);
      });
    } catch (error) {
      failures.push([`bean '${entry.definition.name}'`, error]);
    } finally {
      clearTimeout(timer);
    }
  }

  /** The beans of a phase stop side by side, each after those that depend on it. */
  async function stop(failures: Failures, timeout = container.options.stopTimeout ?? 30_000): Promise<void> {
    const beans = byPhase().reverse();
    if (!beans.length) return;
    const all = new Set(beans);
    const dependents = dependentsOf(container);
    const stopping = new Map<Entry, Promise<unknown>>();
    for (const phase of new Set(beans.map(phaseOf))) {
      const roots = beans.filter((entry) => phaseOf(entry) === phase);
      const order = postOrder(roots, (entry) => dependents.get(entry)).filter((entry) => !stopping.has(entry));
      for (const entry of order) {
        const first = Promise.all((dependents.get(entry) ?? []).map((dependent) => stopping.get(dependent)));
        stopping.set(
          entry,
          first.then(() => (all.has(entry) ? stopOne(entry, failures, timeout) : undefined)),
        );
      }
      await Promise.all(order.map((entry) => stopping.get(entry)));
    }
  }

  container.on("initialized", () =>
    each(ofType("SmartInitializingSingleton"), ({ ready, bean }) => {
      return (
        ready && callUserCode(container, () => (bean as SmartInitializingSingleton).afterSingletonsInstantiated(), bean)
      );
    }),
  );
  container.on("start", () => container.lifecycle!.onRefresh());
  container.on("stop", () => container.lifecycle!.onClose());
  container.lifecycle = {
    onRefresh: () => new Step(start(true)),
    onClose: (timeout) => new Step(stop(container.failures, timeout)),
    start: () => new Step(start(false)),
    stop(timeout) {
      const failures: Failures = [];
      return new Step(stop(failures, timeout).then(() => reportFailures(failures)));
    },
  };
}
