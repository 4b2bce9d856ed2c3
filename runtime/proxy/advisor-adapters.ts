// Kinds of advice beyond the built-in ones, each turned into an interceptor by an adapter.
import type { MethodInterceptor } from "../weaving/join-point.js";
import type { CustomAdvice } from "./advice.js";
import type { PointcutAdvisor } from "./advisors.js";

/** Teaches proxies a kind of advice of your own. */
export interface AdvisorAdapter<Advice extends object = CustomAdvice> {
  /** Adapters are asked before the built-in kinds, so their advice may also have a method such as `before`. */
  supportsAdvice(advice: object): boolean;
  /** Called once for each method that the advisor applies to. */
  getInterceptor(advisor: Omit<PointcutAdvisor, "advice"> & { readonly advice: Advice }): MethodInterceptor;
}

/** The adapters that every proxy asks. */
export interface AdvisorAdapterRegistry {
  /** It counts for the methods that are first called from now on. */
  registerAdvisorAdapter(adapter: AdvisorAdapter<never>): void;
  /** Returns whether the adapter was registered. */
  unregisterAdvisorAdapter(adapter: AdvisorAdapter<never>): boolean;
}

const adapters = /* @__PURE__ */ new Set<AdvisorAdapter<never>>();

const registry: AdvisorAdapterRegistry = {
  registerAdvisorAdapter(adapter) {
    if (typeof adapter?.supportsAdvice !== "function" || typeof adapter.getInterceptor !== "function") {
      throw new TypeError("An advisor adapter needs the methods supportsAdvice and getInterceptor.");
    }
    adapters.add(adapter);
  },
  unregisterAdvisorAdapter: (adapter) => adapters.delete(adapter),
};

/** Holds the one registry of the process. In a context, use an `AdvisorAdapterRegistrationManager` bean. */
export const GlobalAdvisorAdapterRegistry = {
  getInstance: (): AdvisorAdapterRegistry => registry,
};

/** The latest adapter that takes this advice, if any does. */
export function adapterFor(advice: object): AdvisorAdapter<object> | undefined {
  return [...adapters].findLast((adapter) => adapter.supportsAdvice(advice)) as AdvisorAdapter<object> | undefined;
}
