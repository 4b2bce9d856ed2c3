import { containerOf, Context, type ContextOptions } from "./core/context.js";
import { tableOf } from "./core/lookup-context.js";
import type { Class } from "./core/table.js";
import { allFeatures } from "./features/all.js";

/**
 * A container of beans. `createContext` gives a running one. Use `new` to register beans before `refresh()`;
 * a bundle then carries all of the container's features, where `createContext` takes only those that are used.
 */
export class ApplicationContext extends Context {
  constructor(root?: Class, options?: ContextOptions) {
    super(() => tableOf(root), options, allFeatures);
    containerOf(this).reachable = true;
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return Function.prototype[Symbol.hasInstance].call(this === ApplicationContext ? Context : this, value);
  }
}
