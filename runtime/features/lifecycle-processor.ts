// A bean named `lifecycleProcessor` takes over starting and stopping `Lifecycle` beans.
import type { Container } from "../core/container.js";
import { BeansError } from "../core/errors.js";
import { doGetBean } from "../core/get-bean.js";
import { after, runAsync } from "../core/step.js";
import { callUserCode } from "../core/user-code.js";
import { lifecycle, type LifecycleSteps } from "./lifecycle.js";

/** A bean of this type that is named `lifecycleProcessor` starts and stops the `Lifecycle` beans. Promises are awaited. */
export interface LifecycleProcessor {
  /** Called once all eager singletons exist, before `ContextRefreshedEvent`. */
  onRefresh(): unknown;
  /** Called after `ContextClosedEvent`, before any singleton is destroyed. */
  onClose(): unknown;
  /** Called by `context.start()`. */
  start(): unknown;
  /** Called by `context.stop()`. */
  stop(): unknown;
}

const builtInSteps = /* @__PURE__ */ new WeakMap<object, LifecycleSteps>();

/** Does what a context does by itself. Extend it to add to that. */
export class DefaultLifecycleProcessor implements LifecycleProcessor {
  /** How many milliseconds each bean may take to stop, in place of the context's `stopTimeout`. */
  timeoutPerShutdownPhase?: number;

  onRefresh(): Promise<void> {
    return this.#run("onRefresh");
  }

  onClose(): Promise<void> {
    return this.#run("onClose");
  }

  start(): Promise<void> {
    return this.#run("start");
  }

  stop(): Promise<void> {
    return this.#run("stop");
  }

  async #run(step: keyof LifecycleSteps): Promise<void> {
    const steps = builtInSteps.get(this);
    if (!steps) throw new BeansError("A DefaultLifecycleProcessor works only as the bean named 'lifecycleProcessor'.");
    await runAsync(() => steps[step](this.timeoutPerShutdownPhase));
  }
}

function processThrough(container: Container, bean: LifecycleProcessor): void {
  builtInSteps.set(bean, container.lifecycle!);
  const call = (step: keyof LifecycleSteps) => (): unknown => callUserCode(container, () => bean[step](), bean);
  container.lifecycle = {
    onRefresh: call("onRefresh"),
    onClose: call("onClose"),
    start: call("start"),
    stop: call("stop"),
  };
}

export function lifecycleProcessor(container: Container): void {
  container.use(lifecycle);
  container.on("created", () => {
    const entry = container.own("lifecycleProcessor");
    return after(entry && doGetBean(entry), (bean?: LifecycleProcessor) => {
      if (typeof bean?.onRefresh === "function") processThrough(container, bean);
    });
  });
}
