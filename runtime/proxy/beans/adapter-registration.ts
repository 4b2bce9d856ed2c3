import type { BeanPostProcessor } from "../../features/post-processor-interfaces.js";
import type { DisposableBean } from "../../context/interfaces.js";
import { GlobalAdvisorAdapterRegistry, type AdvisorAdapter } from "../advisor-adapters.js";
import { isObject } from "../members.js";

/** A post-processor that registers each `AdvisorAdapter` bean of its context, until that context closes. */
export class AdvisorAdapterRegistrationManager implements BeanPostProcessor, DisposableBean {
  readonly #registered: AdvisorAdapter[] = [];

  postProcessAfterInitialization(bean: unknown): unknown {
    if (isObject(bean) && "supportsAdvice" in bean && "getInterceptor" in bean) {
      GlobalAdvisorAdapterRegistry.getInstance().registerAdvisorAdapter(bean as AdvisorAdapter);
      this.#registered.push(bean as AdvisorAdapter);
    }
    return bean;
  }

  destroy(): void {
    for (const adapter of this.#registered)
      GlobalAdvisorAdapterRegistry.getInstance().unregisterAdvisorAdapter(adapter);
  }
}
