// Creates one bean: instantiate, expose early, populate, initialise.
import { destroyEarlyHolders } from "./destroy.js";
import { isSingleton, type BeanHooks, type Creation, type Entry, type HookPoint } from "./entry.js";
import {
  AsyncBeanError,
  type BeanCreationError,
  BeanCurrentlyInCreationError,
  BeansError,
  creationError,
} from "./errors.js";
import { callerCannotAwait, each, runningStack, Step, type Work } from "./step.js";
import type { Definition, Property } from "./table.js";
import { callUserCode, currentCreation, invoke } from "./user-code.js";

const NO_HOOKS: readonly BeanHooks[] = [];

/** A step that creates a new instance, whatever the scope. `args` take the first places among the arguments. */
export function createBean(entry: Entry, args?: readonly unknown[], isAhead?: boolean): Step {
  const creation = newCreation(entry, isAhead);
  return new Step(doCreateBean(creation, args ? [...args] : []), creation);
}

/**
 * A new singleton, or a step that creates it. Most need only a constructor called with beans that exist. Nothing in that
 * can wait, so it is done at once, in a fraction of the time that a step takes before the engine has warmed up.
 */
export function createSingleton(entry: Entry, isAhead?: boolean): unknown {
  const creation = newCreation(entry, isAhead);
  const stack = runningStack();
  const given = stack && needsOnlyConstructing(creation) && existingArguments(creation);
  if (!given) return new Step(doCreateBean(creation, []), creation);
  const outer = stack.creation;
  let failure: BeanCreationError | undefined;
  entry.dependencies = entry.dependencies ? [...entry.dependencies, ...given] : given;
  beforeCreation((stack.creation = creation));
  try {
    creation.instantiated = true;
    creation.raw = creation.bean = instantiate(entry.definition, undefined, given.map(beanOf));
    addSingleton(creation);
    return creation.bean;
  } catch (cause) {
    throw (failure = creationError(creation, cause));
  } finally {
    stack.creation = outer;
    afterCreation(creation, failure);
  }
}

const beanOf = ({ bean }: Entry): unknown => bean;

function needsOnlyConstructing({ entry, hooks }: Creation): boolean {
  const { factory, supplier, properties, init, dependsOn, uses, abstract, provided } = entry.definition;
  return !(hooks.length || factory || supplier || properties || init || dependsOn || uses || abstract || provided);
}

/** The entries for the constructor's parameters, if each is a finished singleton. */
function existingArguments(creation: Creation): Entry[] | undefined {
  const { entry } = creation;
  const parameters = entry.definition.args ?? [];
  const found = new Array<Entry>(parameters.length);
  try {
    for (let index = 0; index < found.length; index++) {
      const given = entry.container.entryFor(parameters[index]!, entry);
      if (!given?.ready) return undefined;
      found[index] = given;
    }
  } catch (cause) {
    throw creationError(creation, cause);
  }
  return found;
}

function newCreation(entry: Entry, isAhead: boolean | undefined): Creation {
  const { container, definition } = entry;
  return {
    entry,
    parent: currentCreation(),
    isAhead,
    hooks: container.hooks.length ? container.hooks.filter((hooks) => hooks.applies(definition)) : NO_HOOKS,
    bean: undefined,
    raw: undefined,
    properties: definition.properties,
    invokeSetter: invoke,
    instantiated: false,
    earlyExposure: false,
    ended: false,
    stack: undefined,
  };
}

function* doCreateBean(creation: Creation, args: unknown[]): Work {
  const { entry, hooks } = creation;
  const { container, definition } = entry;
  const firstDisposable = container.disposableBeans.length;
  let failure: BeanCreationError | undefined;
  beforeCreation(creation);
  try {
    assertCreatable(creation);
    if (definition.dependsOn) yield each(definition.dependsOn, (bean) => container.resolve({ bean }, entry, []));
    if (definition.uses) yield each(definition.uses, (name) => container.createAhead(name, entry));
    if (hooks.length && !wasCreatedThroughCycle(creation)) yield applyHooks(creation, "beforeInstantiation");
    if (!creation.instantiated) {
      yield* createBeanInstance(creation, args);
      if (wasCreatedThroughCycle(creation)) return yield container.resolve({ bean: definition.name });
      creation.earlyExposure = isSingleton(definition) && container.allowCircularReferences;
      if (hooks.length || creation.properties) yield* populateBean(creation);
      if (hooks.length || definition.init) yield* initializeBean(creation);
    }
    if (hooks.length) yield applyHooks(creation, "afterInitialization");
    if (creation.earlyReference) adoptEarlyReference(creation, creation.earlyReference);
    if (isSingleton(definition)) addSingleton(creation);
    return creation.bean;
  } catch (cause) {
    failure = creationError(creation, cause);
    if (creation.earlyReference) destroyEarlyHolders(entry, firstDisposable);
    throw failure;
  } finally {
    afterCreation(creation, failure);
  }
}

function beforeCreation(creation: Creation): void {
  const { entry } = creation;
  creation.stack = runningStack();
  if (isSingleton(entry.definition)) entry.creation = creation;
  entry.inCreation++;
  entry.container.beginWork();
}

function afterCreation(creation: Creation, failure: BeanCreationError | undefined): void {
  const { entry, hooks } = creation;
  creation.ended = true;
  if (entry.creation === creation) entry.creation = undefined;
  entry.inCreation--;
  entry.container.endWork();
  creation.waiters?.forEach((waiter) => (failure ? waiter.reject(failure) : waiter.resolve()));
  if (hooks.length) for (const hook of hooks) hook.afterCreation?.(creation);
}

function assertCreatable(creation: Creation): void {
  const { definition, customGet } = creation.entry;
  const { scope, supplier, factory } = definition;
  if (definition.abstract) throw new BeansError("It is abstract.");
  if (definition.provided) throw new BeansError("It is @Provided, but was not. Pass it in the `beans` option.");
  if (!isSingleton(definition) && scope !== "prototype" && !customGet)
    throw new BeansError(`Unknown scope '${scope}'.`);
  if ((supplier ?? factory)?.async && callerCannotAwait()) throw new AsyncBeanError(creation);
}

/** Whether a cycle began a second creation of this singleton while this one waited for its arguments. */
function wasCreatedThroughCycle(creation: Creation): boolean {
  return creation.entry.creation !== creation && isSingleton(creation.entry.definition);
}

function applyHooks(creation: Creation, point: HookPoint): Step {
  return each(creation.hooks, (hooks) => hooks[point]?.(creation));
}

/** Resolves the arguments, and calls the constructor or factory. */
function* createBeanInstance(creation: Creation, args: unknown[]): Work {
  const { entry } = creation;
  const { container, definition } = entry;
  const { factory, supplier, args: parameters } = definition;
  const host = factory?.bean === undefined ? factory?.type : yield container.resolve({ bean: factory.bean }, entry);
  while (parameters && args.length < parameters.length && !wasCreatedThroughCycle(creation)) {
    const value = container.resolve(parameters[args.length]!, entry);
    args.push(Step.is(value) ? yield value : value);
  }
  if (wasCreatedThroughCycle(creation)) return;
  creation.instantiated = true;
  let bean = (supplier ?? factory)?.async
    ? yield callUserCode(container, () => instantiate(definition, host, args))
    : instantiate(definition, host, args);
  if (factory?.maybeAsync && bean instanceof Promise) bean = yield new Step(bean);
  creation.raw = creation.bean = bean;
  if (creation.hooks.length) yield applyHooks(creation, "afterInstantiation");
}

function instantiate({ type, factory, supplier }: Definition, host: unknown, args: unknown[]): unknown {
  if (supplier) return supplier.get(...(args as never[]));
  return factory ? invoke(host, factory.method, args) : new (type as new (...args: unknown[]) => unknown)(...args);
}

/** Injects fields and setters. A factory may have returned `null` or `undefined`, which has none. */
function* populateBean(creation: Creation): Work {
  yield applyHooks(creation, "beforePopulation");
  if (creation.raw != null) for (const property of creation.properties ?? []) yield* inject(creation, property);
  yield applyHooks(creation, "afterPopulation");
}

function* inject({ entry, raw, invokeSetter }: Creation, property: Property): Work {
  const { container } = entry;
  if ("args" in property) {
    const args: unknown[] = yield each(property.args, (dependency) => container.resolve(dependency, entry));
    const missing = property.args.filter(({ optional }, index) => optional && args[index] === undefined).length;
    if (missing && (property.optional || missing === args.length)) return;
    return yield callUserCode(container, () => invokeSetter(raw, property.member, args), raw);
  }
  const { member, assign } = property;
  const value: unknown = yield container.resolve(property.value, entry);
  if (value === undefined && property.value.optional) return;
  if (assign) assign(raw as never, value as never);
  else if (member !== "__proto__") (raw as Record<PropertyKey, unknown>)[member] = value;
  else Object.defineProperty(raw, member, { value, writable: true, enumerable: true, configurable: true });
}

/** Calls `@PostConstruct` methods, `afterPropertiesSet` and the named init method. */
function* initializeBean(creation: Creation): Work {
  const { container, definition } = creation.entry;
  yield applyHooks(creation, "beforeInitialization");
  if (creation.raw == null) return;
  for (const member of definition.init ?? []) {
    yield callUserCode(container, () => invoke(creation.bean, member), creation.bean);
  }
}

/** The holders of an early reference and all later users must end up with the same object. */
function adoptEarlyReference(creation: Creation, early: NonNullable<Creation["earlyReference"]>): void {
  if (creation.bean === creation.raw) creation.bean = early.bean;
  if (creation.bean === early.bean) return;
  throw new BeanCurrentlyInCreationError(
    creation,
    `A post-processor wrapped it after its raw form was injected into '${early.holders.join("', '")}' in a cycle. ` +
      `Wrap it in getEarlyBeanReference too, or break the cycle.`,
  );
}

function addSingleton({ entry, bean, raw, hooks }: Creation): void {
  entry.bean = bean;
  entry.ready = true;
  entry.container.disposableBeans.push({ entry, raw, hooks });
}
