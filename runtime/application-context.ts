import { Context, type ContextOptions } from "./context/context.js";
import type { Class } from "./core/table.js";
import { allFeatures } from "./features/all.js";

/**
 * A container of beans. `createContext` gives a running one. Use `new` to register beans before `refresh()`;
 * a bundle then carries all of the container's features, where `createContext` takes only those that are used.
 */
export class ApplicationContext extends Context {
  constructor(root?: Class, options?: ContextOptions) {
    super(root, options, allFeatures);
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return Function.prototype[Symbol.hasInstance].call(this === ApplicationContext ? Context : this, value);
  }
}
