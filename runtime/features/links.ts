// Steps of a method's chain that the container supplies.
import type { Container } from "../core/container.js";
import type { Creation } from "../core/entry.js";
import { currentCreation } from "../core/user-code.js";
import type { Dependency, Link } from "../core/table.js";
import { beanNameOf } from "./factory-beans.js";

/** The creations whose `@Bean` method has been called. */
const entered = /* @__PURE__ */ new WeakSet<Creation>();

/** Whether the running call of a `@Bean` method is the container's own, which is the first after the arguments are ready. */
function isCallOfContainer(creation: Creation, container: Container, beanName: string): boolean {
  const { entry, instantiated, raw } = creation;
  const isItsCreation = entry.container === container && beanNameOf(entry.definition) === beanName;
  return isItsCreation && instantiated && raw === undefined && !entered.has(creation);
}

/** A `@Bean` method: its body runs when the container calls it, and any other call gives the shared bean. */
export function beanMethod(container: Container, beanName: string, next: Link, isAsync?: boolean): Link {
  return (target, ...args) => {
    const creation = currentCreation();
    if (creation && isCallOfContainer(creation, container, beanName)) {
      entered.add(creation);
      return next(target, ...args);
    }
    const found = container.assertActive().find(`&${beanName}`) ?? container.select({ bean: beanName })!;
    // As in Spring, arguments matter only to a bean that is made anew.
    const given = found.definition.scope === "prototype" ? args : [];
    return container[isAsync ? "getAsync" : "get"]({ bean: found.definition.name }, creation?.entry, given);
  };
}

/** A `@Lookup` method. */
export function lookup(container: Container, dependency: Dependency, isAsync?: boolean): Link {
  return (_target, ...args) => container[isAsync ? "getAsync" : "get"](dependency, undefined, args);
}
