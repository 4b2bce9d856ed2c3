import type { ProxyConfig } from "../advised.js";
import type { NameList } from "../name-pattern.js";

/** What `ProxyFactoryBean` and the auto-proxy creators take. */
export interface ProxyBeanOptions extends ProxyConfig {
  /** Names of advisor and advice beans, outermost first. A name with `*` is all that fit it, by their order. */
  interceptorNames?: NameList;
}

/** The options as properties, which is how bean files set them. */
export abstract class ProxyBeanSettings {
  /** Names of advisor and advice beans, outermost first. A name with `*` is all that fit it, by their order. */
  interceptorNames: NameList = [];
  /** The proxy's advisors cannot be changed. */
  frozen: boolean = false;
  /** `getAdvised` refuses the proxy. */
  opaque: boolean = false;
  /** Code that runs within a call can get the proxy from `AopContext.currentProxy()`. */
  exposeProxy: boolean = false;
  /** Name patterns of methods that return a promise, where neither the `async` keyword nor the build tells so. */
  asyncMethods: NameList = [];
  /** Accepted for Spring's bean files. A proxy always is an instance of its target's class, as with `true`. */
  proxyTargetClass: boolean = true;
  /** Accepted for Spring's bean files. A method that is called often is always optimised. */
  optimize: boolean = false;

  /** Takes the options that are given. A subclass calls it once its own fields exist. */
  protected configure(options: object): void {
    Object.assign(this, Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)));
  }
}
