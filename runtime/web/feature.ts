import type { ApplicationContext } from "../application-context.js";
import type { Container } from "../core/container.js";
import { addFeature, containerOf } from "../context/context.js";
import type { BeanScope } from "../context/interfaces.js";
import { oncePer } from "../core/maps.js";
import { currentExchange } from "./exchange.js";
import type { ScopedBeans } from "./scoped-beans.js";

/** For each context, the children that are mounted below it. */
const mountedBelow = oncePer((_context: object) => new Set<ApplicationContext>());
const registered = new WeakSet<object>();
let containers = 0;

/** The request and session scopes of one context. */
export function webScopes(container: Container): void {
  // One request holds the beans of several contexts, so that they are destroyed in one order.
  const prefix = `${++containers}:`;
  const inUse = { request: new Set<ScopedBeans>(), session: new Set<ScopedBeans>() };

  const scope = (name: keyof typeof inUse, current: () => ScopedBeans): BeanScope => ({
    get: (bean, create) => current().get(prefix + bean, create),
    remove: (bean) => current().remove(prefix + bean),
    registerDestructionCallback(bean, callback) {
      const beans = current();
      beans.onDestroy(prefix + bean, callback);
      if (inUse[name].has(beans)) return;
      inUse[name].add(beans);
      beans.onEnded(() => inUse[name].delete(beans));
    },
  });
  const currents = { request: () => currentExchange().beans, session: () => currentExchange().session().beans };
  for (const name of ["request", "session"] as const) {
    if (!container.scopes.has(name)) container.scopes.set(name, scope(name, currents[name]));
  }

  async function destroyScopedBeans(): Promise<void> {
    for (const child of [...mountedBelow(container.context)].reverse()) {
      await child.close().catch((error: unknown) => container.failures.push(["a mounted context", error]));
    }
    for (const name of ["request", "session"] as const) {
      const errors = await Promise.all([...inUse[name]].map((beans) => beans.destroy((key) => key.startsWith(prefix))));
      for (const error of errors.flat()) container.failures.push([`the ${name} scope`, error]);
    }
  }

  // Added late, to run after Lifecycle beans have stopped: a server among them lets its requests finish first.
  const addHook = (): void => container.on("stop", destroyScopedBeans);
  if (container.state === "new") container.on("configure", addHook);
  else addHook();
}

/**
 * Gives a context the request and session scopes. The build does this for the beans that it sees. Call it before
 * `refresh()` on a context whose scoped beans are only registered at run time.
 */
export function registerWebScopes(context: ApplicationContext): void {
  if (registered.has(context)) return;
  registered.add(context);
  addFeature(context, webScopes);
}

/** Has a context closed with its parent, and that with its own. */
export function closeWithParent(context: ApplicationContext): void {
  const { parent } = context;
  if (!parent) return;
  const siblings = mountedBelow(parent);
  registerWebScopes(parent);
  closeWithParent(parent);
  if (siblings.has(context)) return;
  siblings.add(context);
  containerOf(context).on("closed", () => void siblings.delete(context));
}
