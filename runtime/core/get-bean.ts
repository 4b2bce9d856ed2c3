// Gets the bean of an entry: the finished singleton, an early reference, one that another caller is creating, or a new one.
import { isInAmbientScope, outsideAmbientScopes } from "./ambient.js";
import { createBean, createSingleton } from "./create-bean.js";
import { isSingleton, registerDependency, type Creation, type Entry } from "./entry.js";
import { arrows, AsyncBeanError, BeanCurrentlyInCreationError, BeansError, ContextStateError } from "./errors.js";
import { after, callerCannotAwait, fork, runningStack, Step, type Work } from "./step.js";
import type { Dependency } from "./table.js";
import { currentCreation } from "./user-code.js";

/**
 * The bean, or a step that gives it. `owner` is the bean that it is for, and `dependency` what that asked for.
 * `args` is there, though perhaps empty, when user code is asking rather than a bean being injected.
 */
export function doGetBean(entry: Entry, owner?: Entry, args?: readonly unknown[], dependency?: Dependency): unknown {
  if (owner) registerDependency(owner, entry);
  if (args?.length && (entry.ready || entry.creation)) {
    throw new BeansError(`Bean '${entry.definition.name}' is a singleton that exists, so it takes no arguments.`);
  }
  if (entry.ready) return entry.bean;
  return entry.customGet ? entry.customGet(owner, args, dependency) : getOrCreateBean(entry, args);
}

/** Creates a singleton ahead of `owner`, unless it is itself waiting for `owner`. */
export function createAhead(entry: Entry | undefined, owner: Entry): unknown {
  if (!entry || !isSingleton(entry.definition)) return;
  const { creation } = entry;
  if (creation && pathFrom((each) => each === creation)) return;
  if (entry.ready || entry.customGet) return doGetBean(entry, owner);
  registerDependency(owner, entry);
  return getOrCreateBean(entry, undefined, true);
}

/** The rest of `doGetBean`, for a bean that is not ready. */
export function getOrCreateBean(entry: Entry, args?: readonly unknown[], isAhead?: boolean): unknown {
  const { container, definition, creation } = entry;
  const singleton = isSingleton(definition);
  // A creation on the running stack is waiting for this call, so the search for a cycle can be spared.
  if (creation?.earlyExposure && creation.stack === runningStack()) return getEarlyBeanReference(creation);
  const cycle = entry.inCreation > 0 && pathFrom((each) => (singleton ? each === creation : each.entry === entry));
  if (cycle) {
    if (creation?.earlyExposure) return getEarlyBeanReference(creation);
    if (creation?.instantiated || !canRestart(cycle)) throw cycleError(cycle);
  } else if (creation) {
    return after(waitFor(creation), () => doGetBean(entry));
  }
  if (!container.singletonCreationAllowed && (singleton || container.state === "closed")) {
    throw new ContextStateError(`Bean '${definition.name}' cannot be made: the context is ${container.state}.`);
  }
  if (singleton && isInAmbientScope()) return new Step(apartFromCaller(createBean(entry, args, isAhead)));
  return singleton && !args?.length ? createSingleton(entry, isAhead) : createBean(entry, args, isAhead);
}

/**
 * Say that A's constructor needs B, and a field of B needs A. If A comes first, it has no early reference when B asks.
 * But B has one by then, so a second creation of A succeeds. The first creation then hands over what the second made.
 */
function canRestart(cycle: readonly Creation[]): boolean {
  return cycle.slice(1).some(({ earlyExposure, isAhead }) => earlyExposure || isAhead);
}

/** A singleton outlives the transaction or request that first uses it, and so do the timers that it starts. */
// eslint-disable-next-line require-yield -- only a running step knows its stack
function* apartFromCaller(step: Step): Work {
  const { entry, parent } = step.creation!;
  const stack = runningStack();
  const isApart = !!parent && parent.stack === stack && isSingleton(parent.entry.definition);
  return isApart || stack === entry.container.refreshStack ? step : outsideAmbientScopes(() => fork(step));
}

function getEarlyBeanReference(creation: Creation): unknown {
  creation.earlyReference ??= {
    bean: creation.hooks.reduce((bean, hooks) => hooks.earlyReference?.(bean, creation) ?? bean, creation.raw),
    holders: [],
  };
  creation.earlyReference.holders.push(currentCreation()!.entry.definition.name);
  return creation.earlyReference.bean;
}

/** A step that ends when a creation on another stack does. */
export function waitFor(other: Creation): Step {
  if (callerCannotAwait()) throw new AsyncBeanError(other);
  const creation = currentCreation();
  const ended = new Promise<void>((resolve, reject) => (other.waiters ??= []).push({ creation, resolve, reject }));
  return new Step(ended, other);
}

/** The creations of which each waits for the next, from the nearest that `matches` down to the running code's. */
export function pathFrom(matches: (creation: Creation) => boolean): Creation[] | undefined {
  const waitsFor = new Map<Creation | undefined, Creation | undefined>([[currentCreation(), undefined]]);
  for (const [creation] of waitsFor) {
    if (!creation || creation.ended) continue;
    if (matches(creation)) {
      const path: Creation[] = [];
      for (let each: Creation | undefined = creation; each; each = waitsFor.get(each)) path.push(each);
      return path;
    }
    for (const waiting of [creation.parent, ...(creation.waiters ?? []).map((waiter) => waiter.creation)]) {
      if (!waitsFor.has(waiting)) waitsFor.set(waiting, creation);
    }
  }
}

export function cycleError(path: readonly Creation[]): Error {
  const names = [...path, path[0]!].map(({ entry }) => entry.definition.name);
  const { container, definition } = path[0]!.entry;
  const fix = definition.dependsOn?.includes(names[1]!)
    ? "Remove a @DependsOn."
    : container.allowCircularReferences
      ? "Inject into a singleton's field, or use @Lazy."
      : "allowCircularReferences is off.";
  return new BeanCurrentlyInCreationError(path.at(-1), `It is part of the cycle ${arrows(names)}. ${fix}`);
}
