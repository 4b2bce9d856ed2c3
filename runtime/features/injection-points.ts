import type { Container } from "../core/container.js";
import type { Creation } from "../core/entry.js";
import { BeansError } from "../core/errors.js";
import { getOrCreateBean } from "../core/get-bean.js";
import { Step } from "../core/step.js";
import type { Class, Dependency } from "../core/table.js";
import { currentCreation } from "../core/user-code.js";
import { dependenciesOf } from "./definition-parts.js";

/**
 * Who a prototype is being made for. Declare it as a parameter of the prototype's `@Bean` method or constructor.
 * If `getBean` may ask for the prototype too, make the parameter optional: no bean is asking then.
 */
export interface InjectionPoint {
  /** The name of the bean that is asking. */
  readonly beanName: string;
  /** That bean's class, unless a factory makes it and declares an interface or a package's class. */
  readonly beanClass: Class | undefined;
  /** The name of the parameter or field that the prototype goes into. Absent for a collection. */
  readonly name: string | undefined;
}

const points = /* @__PURE__ */ new WeakMap<Creation, InjectionPoint>();

function resolvePoint(this: Dependency): InjectionPoint | undefined {
  const point = points.get(currentCreation()!);
  if (point || this.optional) return point;
  throw new BeansError("It takes an InjectionPoint, but no bean is asking for it. Make that parameter optional.");
}

/** A parameter or field of the type `InjectionPoint`. */
export function injectionPoint(optional?: boolean): Dependency {
  return { optional, resolve: resolvePoint };
}

/** Notes who asks for each prototype that wants to know. */
export function injectionPoints(container: Container): void {
  container.onEntry.push((entry) => {
    const { definition } = entry;
    if (definition.scope !== "prototype" || !dependenciesOf(definition).some(({ resolve }) => resolve === resolvePoint))
      return;
    entry.customGet ??= (owner, given, dependency) => {
      const step = getOrCreateBean(entry, given);
      if (owner && Step.is(step) && step.creation) {
        const { name, type } = owner.definition;
        points.set(step.creation, { beanName: name.replace(/^&/, ""), beanClass: type, name: dependency?.name });
      }
      return step;
    };
  });
}
