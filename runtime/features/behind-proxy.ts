// How the container sees through a proxy of `weftly/proxy`, without loading that part.

export const PROXY_OWNER: unique symbol = /* @__PURE__ */ Symbol.for("weftly.proxy");

export interface ProxyOwner {
  /** Absent if the target is not always the same. */
  readonly fixedTarget: object | undefined;
}

/** The object whose methods a bean's calls end in: the bean itself, unless it is a proxy. */
export function behindProxies(bean: object): object | undefined {
  const owner = Object.getOwnPropertyDescriptor(bean, PROXY_OWNER)?.value as ProxyOwner | undefined;
  return owner ? owner.fixedTarget && behindProxies(owner.fixedTarget) : bean;
}
