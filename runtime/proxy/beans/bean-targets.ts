// Beans as the targets of a source.
import type { Container } from "../../core/container.js";
import { containerOf, type Context } from "../../core/context.js";
import { create } from "../../core/create.js";
import { destroy } from "../../core/destroy.js";
import type { Entry, Finished } from "../../core/entry.js";
import type { BeanFactory } from "../../core/interfaces.js";
import { reportFailures } from "../../core/life.js";
import { need } from "../../core/need.js";
import { after, drive, Step } from "../../core/step.js";
import type { Class } from "../../core/table.js";
import type { TargetOptions } from "../targets/making.js";

export function containerBehind(beanFactory: BeanFactory): Container {
  return containerOf(beanFactory as Context);
}

/** What a value or step comes to: at once if nothing in it has to wait, and otherwise as a promise. */
export function soonest(value: unknown): unknown {
  if (!Step.is(value)) return value;
  let outcome: [failed: boolean, value: unknown] | undefined;
  let settle = (...given: [boolean, unknown]): void => void (outcome = given);
  drive(value, (failed, result) => settle(failed, result));
  if (!outcome)
    return new Promise((resolve, reject) => (settle = (failed, result) => (failed ? reject : resolve)(result)));
  if (outcome[0]) throw outcome[1];
  return outcome[1];
}

/** Targets that are new instances of a bean, each with its own init and destroy callbacks. */
export function instancesOf(entry: Entry): TargetOptions<object> {
  const made = new WeakMap<object, Finished>();
  return {
    targetClass: entry.definition.type as Class<object> | undefined,
    create() {
      entry.container.open();
      const step = create(entry);
      const { creation } = step;
      return soonest(after(step, (bean: object) => (made.set(bean, creation!), bean))) as object;
    },
    destroy(target) {
      const failures: Container["failures"] = [];
      return soonest(after(new Step(destroy(made.get(target)!, failures)), () => reportFailures(failures)));
    },
  };
}

/** A target that is a singleton bean. Its context destroys it. */
export function singletonOf(entry: Entry, owner: Entry | undefined): TargetOptions<object> {
  return {
    targetClass: entry.definition.type as Class<object> | undefined,
    create: () => (entry.container.open(), soonest(need(entry, owner, [])) as object),
    destroy: () => undefined,
  };
}
