import { addFeature, containerOf, Context, type ContextOptions } from "./context/context.js";
import { destroySingletons, reportFailures } from "./core/destroy.js";
import { preInstantiateSingletons } from "./core/lifecycle.js";
import { runAsync, Step } from "./core/step.js";
import type { Class } from "./core/table.js";
import { callUserCode } from "./core/user-code.js";
import { allFeatures } from "./features/all.js";
import { autowiring } from "./features/autowiring.js";
import { preview } from "./features/preview.js";

/**
 * A container of beans. `createContext` gives a running one. Use `new` to register beans before `refresh()`;
 * a bundle then carries all of the container's features, where `createContext` takes only those that are used.
 */
export class ApplicationContext extends Context {
  constructor(root?: Class, options?: ContextOptions) {
    super(root, options, [...allFeatures, autowiring, preview]);
    addFeature(this, (container) => {
      const call = (hook: () => unknown) => (): unknown => callUserCode(container, hook);
      // Ahead of the post-processors that are beans.
      container.phaseHooks.unshift(["postProcess", call(() => this.postProcessBeanFactory(this))]);
      container.on(
        "prepare",
        call(() => this.onRefresh()),
      );
      // Only a context that had started has a "closing" phase.
      container.on("closing", () =>
        container.on(
          "closed",
          call(() => this.onClose()),
        ),
      );
    });
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return Function.prototype[Symbol.hasInstance].call(this === ApplicationContext ? Context : this, value);
  }
}

/**
 * A plain bean factory. It needs no `refresh()`, and makes a bean only when it is asked for it. It does not look for
 * post-processors among its beans, and starts no `Lifecycle` bean by itself.
 */
export class DefaultListableBeanFactory extends ApplicationContext {
  constructor(options?: Omit<ContextOptions, "beans" | "applicationStartup">) {
    super(undefined, options);
    // Without this, closing would create the lazy listeners, to tell them of it.
    Object.assign(containerOf(this), { state: "running", earlyEvents: undefined, eager: () => false });
  }

  /** Makes all singletons that are not lazy. */
  preInstantiateSingletons(): Promise<void> {
    return runAsync(() => new Step(preInstantiateSingletons(containerOf(this).assertActive(), () => true)));
  }

  /** Destroys the singletons that have been made. Their definitions stay, so they can be made again. */
  async destroySingletons(): Promise<void> {
    const container = containerOf(this).assertActive();
    await runAsync(() => new Step(destroySingletons(container)));
    container.changed();
    reportFailures(container.failures);
  }
}
