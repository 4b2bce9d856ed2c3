// Gives objects that are no beans what a bean gets: `createBean`, `autowireBean`, `initializeBean` and `destroyBean`.
import type { Container } from "../core/container.js";
import { createBean } from "../core/create-bean.js";
import { destroyBean, reportFailures, type Failures } from "../core/destroy.js";
import { newEntry, type CreatedBean } from "../core/entry.js";
import { AsyncBeanError } from "../core/errors.js";
import { after, runAsync, runSync, Step } from "../core/step.js";
import type { Class, Definition } from "../core/table.js";
import { assertInjectable, describeClass, describeFromTable, type Compiled } from "./class-definitions.js";
import { membersOf, pick } from "./definition-parts.js";
import { lineageOf } from "./lineage.js";

declare module "../core/container.js" {
  interface Container {
    autowiring?: Autowiring;
  }
}

declare module "../core/table.js" {
  interface Definition {
    /** For an object that was instantiated elsewhere: the one step of creation that it gets, besides its advice. */
    onlyStep?: "populate" | "initialize";
  }
}

type Method = "createBean" | "autowireBean" | "initializeBean";

/** What stands behind the context's methods of these names. `args` are theirs, and then what the build added. */
export interface Autowiring {
  run<T>(method: Method, args: unknown[]): T;
  runAsync<T>(method: Method, args: unknown[]): Promise<T>;
  destroy(bean: object, compiled?: Compiled): Promise<void>;
}

function classOf(bean: object, method: string): Class | undefined {
  if (Object(bean) !== bean) throw new TypeError(`${method} needs an object, but got ${String(bean)}.`);
  return Object.getPrototypeOf(bean)?.constructor;
}

/**
 * What is known of an object's class. The call's type may be only a base class of it, so the table comes first.
 * A subclass that the build never saw is treated as its nearest known base.
 */
function describeNearest(container: Container, type: Class | undefined, compiled?: Compiled): Compiled {
  for (const each of lineageOf(type)) {
    const known = describeFromTable(container, each);
    if (known) return known;
    if (compiled) break;
  }
  return describeClass(container, type, compiled);
}

/** As in Spring, such an object is treated like a prototype, whatever scope its class declares. */
function definitionOf(type: Class | undefined, known: Compiled): Definition {
  const name = type?.name || "object";
  return { ...membersOf(known), ...pick(known, "types", "annotations", "at"), name, type, scope: "prototype" };
}

function newInstance(container: Container, type: Class, compiled?: Compiled): Definition {
  if (typeof type !== "function") throw new TypeError(`createBean needs a class, but got ${String(type)}.`);
  const definition = definitionOf(type, describeNearest(container, type, compiled));
  assertInjectable(type, definition, definition.name, "Name the class in the call of createBean, in compiled code.");
  return definition;
}

function existing(container: Container, method: string, bean: object, compiled?: Compiled): Definition {
  const type = classOf(bean, method);
  const definition = definitionOf(type, describeNearest(container, type, compiled));
  return { ...definition, args: undefined, supplier: { get: () => bean } };
}

function definitionFor(container: Container, method: Method, args: unknown[]): Definition {
  if (method === "createBean") return newInstance(container, args[0] as Class, args[1] as Compiled);
  const bean = args[0] as object;
  if (method === "autowireBean") {
    return { ...existing(container, method, bean, args[1] as Compiled), onlyStep: "populate", init: undefined };
  }
  const [, name, compiled] = args as [object, string, Compiled?];
  const definition = existing(container, method, bean, compiled);
  return { ...definition, name, onlyStep: "initialize", properties: undefined, settings: undefined };
}

export function autowiring(container: Container): void {
  /** By the object that the caller was given, which a post-processor may have wrapped. */
  const initialized = new WeakMap<object, CreatedBean>();

  function start(method: Method, args: unknown[]): unknown {
    const step = createBean(newEntry(container, definitionFor(container.assertActive(), method, args)));
    return after(step, (bean: object) => {
      if (method === "autowireBean") return undefined;
      const { entry, raw, hooks } = step.creation!;
      if (Object(bean) === bean) initialized.set(bean, { entry, raw, hooks });
      return bean;
    });
  }

  function madeElsewhere(raw: object, compiled?: Compiled): CreatedBean {
    const entry = newEntry(container, existing(container, "destroyBean", raw, compiled));
    return { entry, raw, hooks: container.hooks.filter((hooks) => hooks.applies(entry.definition)) };
  }

  container.autowiring = {
    run<T>(method: Method, args: unknown[]) {
      try {
        return runSync(start(method, args)) as T;
      } catch (error) {
        if (error instanceof AsyncBeanError) error.message = error.message.replace("getBeanAsync", `${method}Async`);
        throw error;
      }
    },
    runAsync: (method, args) => runAsync(() => start(method, args)),
    async destroy(bean, compiled) {
      const failures: Failures = [];
      await runAsync(() => new Step(destroyBean(initialized.get(bean) ?? madeElsewhere(bean, compiled), failures)));
      reportFailures(failures);
    },
  };
}
