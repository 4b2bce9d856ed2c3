// Beans as the targets of a source.
import type { Container } from "../../core/container.js";
import { containerOf, type Context } from "../../context/context.js";
import { createBean } from "../../core/create-bean.js";
import { destroyBean, reportFailures } from "../../core/destroy.js";
import type { Entry, CreatedBean } from "../../core/entry.js";
import type { BeanFactory } from "../../context/interfaces.js";
import { doGetBean } from "../../core/get-bean.js";
import { after, fork, runAsync, Step } from "../../core/step.js";
import type { Class } from "../../core/table.js";
import type { TargetOptions } from "../targets/making.js";

export function containerBehind(beanFactory: BeanFactory): Container {
  return containerOf(beanFactory as Context);
}

/** What a value or step comes to: at once if nothing in it has to wait, and otherwise as a promise. */
function soonest(value: unknown): unknown {
  const result = Step.is(value) ? fork(value, false) : value;
  return Step.is(result) ? runAsync(() => result) : result;
}

/** Targets that are new instances of a bean, each with its own init and destroy callbacks. */
export function instancesOf(entry: Entry): TargetOptions<object> {
  const made = new WeakMap<object, CreatedBean>();
  return {
    targetClass: entry.definition.type as Class<object> | undefined,
    create() {
      entry.container.assertActive();
      const step = createBean(entry);
      const { creation } = step;
      return soonest(after(step, (bean: object) => (made.set(bean, creation!), bean))) as object;
    },
    destroy(target) {
      const failures: Container["failures"] = [];
      return soonest(after(new Step(destroyBean(made.get(target)!, failures)), () => reportFailures(failures)));
    },
  };
}

/** A target that is a singleton bean. Its context destroys it. */
export function singletonOf(entry: Entry, owner: Entry | undefined): TargetOptions<object> {
  return {
    targetClass: entry.definition.type as Class<object> | undefined,
    create: () => (entry.container.assertActive(), soonest(doGetBean(entry, owner, [])) as object),
    destroy: () => undefined,
  };
}
