// Makes one bean: arguments, construction, injection, initialisation.
import { evictHolders, release } from "./dependents.js";
import { isSingleton, NO_HOOKS, type Creation, type Entry, type Moment } from "./entry.js";
import { AsyncBeanError, BeanCreationError, BeanCurrentlyInCreationError, BeansError, messageOf } from "./errors.js";
import { makeFirst, need } from "./need.js";
import { call, caller, each, hurried, Step, task, type Work } from "./step.js";
import type { Definition, Property } from "./table.js";

type Members = Record<PropertyKey, unknown>;

/** Calls a method that a definition names. */
export function invoke(bean: unknown, member: PropertyKey, args: readonly unknown[] = []): unknown {
  const method = (bean as Members | undefined)?.[member];
  if (typeof method !== "function") throw new BeansError(`It has no method '${String(member)}'.`);
  return method.apply(bean, args);
}

/** A step that makes a new instance, whatever the scope. `args` take the first places among the arguments. */
export function create(entry: Entry, args?: readonly unknown[], soft?: boolean): Step {
  const { container, definition } = entry;
  const creation: Creation = {
    entry,
    parent: caller(),
    soft,
    hooks: container.hooks.length ? container.hooks.filter((hooks) => hooks.applies(definition)) : NO_HOOKS,
    bean: undefined,
    raw: undefined,
    properties: definition.properties,
    made: false,
    exposed: false,
    ended: false,
    task: undefined,
  };
  return new Step(make(creation, args ? [...args] : []), creation);
}

function* make(creation: Creation, args: unknown[]): Work {
  const { entry, hooks } = creation;
  const { container, definition } = entry;
  const { factory, supplier, scope } = definition;
  const singleton = isSingleton(definition);
  const firstFinished = container.finished.length;
  let failure: BeanCreationError | undefined;
  creation.task = task;
  if (singleton) entry.creation = creation;
  entry.active++;
  container.busy++;
  try {
    if (definition.abstract) throw new BeansError("It is abstract.");
    if (definition.provided) throw new BeansError("It is @Provided, but was not. Pass it in the `beans` option.");
    if (!singleton && scope !== "prototype" && !entry.obtain) throw new BeansError(`Unknown scope '${scope}'.`);
    const isAsync = (supplier ?? factory)?.async;
    if (isAsync && hurried) throw new AsyncBeanError(creation);
    if (definition.dependsOn) yield each(definition.dependsOn, (bean) => container.resolve({ bean }, entry, []));
    if (definition.uses) yield each(definition.uses, (name) => makeFirst(container.find(name), entry));
    // A cycle may start this singleton again and finish it. Then this attempt just hands that one over.
    if (hooks.length && !overtaken(creation)) yield announce(creation, "preparing");
    if (!creation.made) {
      const host = factory?.bean === undefined ? factory?.type : yield container.resolve({ bean: factory.bean }, entry);
      const wanted = definition.args;
      while (wanted && args.length < wanted.length && !overtaken(creation)) {
        const value = container.resolve(wanted[args.length]!, entry);
        args.push(Step.is(value) ? yield value : value);
      }
      if (overtaken(creation)) return yield need(entry);
      creation.made = true;
      let bean = isAsync
        ? yield call(container, () => construct(definition, host, args))
        : construct(definition, host, args);
      if (factory?.maybeAsync && bean instanceof Promise) bean = yield call(container, () => bean);
      creation.raw = creation.bean = bean;
      if (hooks.length) yield announce(creation, "constructed");
      creation.exposed = singleton && container.circular;
      if (hooks.length) yield announce(creation, "injecting");
      // A factory that gave nothing has nothing to inject or call.
      if (creation.properties && bean != null)
        yield each(creation.properties, (property) => new Step(inject(creation, property)));
      if (hooks.length) yield announce(creation, "injected");
      if (hooks.length) yield announce(creation, "initializing");
      if (definition.init && bean != null) {
        for (const member of definition.init) yield call(container, () => invoke(creation.bean, member), creation.bean);
      }
    }
    if (hooks.length) yield announce(creation, "initialized");
    if (creation.early) reconcile(creation, creation.early);
    if (singleton) {
      entry.bean = creation.bean;
      entry.ready = true;
      container.finished.push({ entry, raw: creation.raw, hooks });
    }
    return creation.bean;
  } catch (cause) {
    failure = cause instanceof BeanCreationError ? cause : new BeanCreationError(creation, messageOf(cause), { cause });
    if (creation.early) evictHolders(entry, firstFinished);
    throw failure;
  } finally {
    creation.ended = true;
    if (entry.creation === creation) entry.creation = undefined;
    entry.active--;
    release(container);
    creation.waiters?.forEach((waiter) => (failure ? waiter.reject(failure) : waiter.resolve()));
    if (hooks.length) for (const hook of hooks) hook.ended?.(creation);
  }
}

function overtaken(creation: Creation): boolean {
  return creation.entry.creation !== creation && isSingleton(creation.entry.definition);
}

function construct({ type, factory, supplier }: Definition, host: unknown, args: unknown[]): unknown {
  if (supplier) return supplier.get(...(args as never[]));
  return factory ? invoke(host, factory.method, args) : new (type as new (...args: unknown[]) => unknown)(...args);
}

function announce(creation: Creation, moment: Moment): Step {
  return each(creation.hooks, (hooks) => hooks[moment]?.(creation));
}

function* inject({ entry, raw }: Creation, property: Property): Work {
  const { container } = entry;
  if ("args" in property) {
    const args: unknown[] = yield each(property.args, (dependency) => container.resolve(dependency, entry));
    const missing = property.args.filter(({ optional }, index) => optional && args[index] === undefined).length;
    if (missing && (property.optional || missing === args.length)) return;
    return call(container, () => invoke(raw, property.member, args), raw);
  }
  const { member, assign } = property;
  const value: unknown = yield container.resolve(property.value, entry);
  if (value === undefined && property.value.optional) return;
  if (assign) assign(raw as never, value as never);
  else if (member !== "__proto__") (raw as Members)[member] = value;
  else Object.defineProperty(raw, member, { value, writable: true, enumerable: true, configurable: true });
}

/** Everyone must end up with the same object as the cycle was given. */
function reconcile(creation: Creation, early: NonNullable<Creation["early"]>): void {
  if (creation.bean === creation.raw) creation.bean = early.bean;
  if (creation.bean === early.bean) return;
  throw new BeanCurrentlyInCreationError(
    creation,
    `A post-processor wrapped it after its raw form was injected into '${early.holders.join("', '")}' in a cycle. ` +
      `Wrap it in getEarlyBeanReference too, or break the cycle.`,
  );
}
