// Decides how a bean is had: ready, made now, given early to a cycle, or waited for.
import { create } from "./create.js";
import { addNeed, isSingleton, type Creation, type Entry } from "./entry.js";
import { arrows, AsyncBeanError, BeanCurrentlyInCreationError, BeansError, ContextStateError } from "./errors.js";
import { after, caller, hurried, Step, task } from "./step.js";

/** The bean, or a step that gives it. `owner` is destroyed before it. `args` is there for lookups by user code. */
export function need(entry: Entry, owner?: Entry, args?: readonly unknown[]): unknown {
  if (owner) addNeed(owner, entry);
  if (args?.length && (entry.ready || entry.creation)) {
    throw new BeansError(`Bean '${entry.definition.name}' is a singleton that exists, so it takes no arguments.`);
  }
  if (entry.ready) return entry.bean;
  return entry.obtain ? entry.obtain(owner, args) : entry.container.obtain(entry, args);
}

export function refuse({ container, definition }: Entry): never {
  throw new ContextStateError(`Bean '${definition.name}' cannot be made: the context is ${container.state}.`);
}

/** Makes a singleton ahead of `owner`, unless it is waiting for `owner` itself. */
export function makeFirst(entry: Entry | undefined, owner: Entry): unknown {
  if (!entry || !isSingleton(entry.definition)) return;
  const { creation } = entry;
  if (creation && pathFrom((each) => each === creation)) return;
  if (entry.ready || entry.obtain) return need(entry, owner);
  addNeed(owner, entry);
  return obtain(entry, undefined, true);
}

/** Like `need` for a bean that is not ready, without asking `entry.obtain`. */
export function obtain(entry: Entry, args?: readonly unknown[], soft?: boolean): unknown {
  const { container, definition, creation } = entry;
  const singleton = isSingleton(definition);
  if (creation?.exposed && creation.task === task) return earlyReference(creation);
  const path = entry.active ? pathFrom((each) => (singleton ? each === creation : each.entry === entry)) : undefined;
  if (path) {
    if (creation?.exposed) return earlyReference(creation);
    // If a bean further along the cycle can be given early, starting this one again gets past it.
    if (creation?.made || !path.some((each, index) => index && (each.exposed || each.soft))) throw cycle(path);
  } else if (creation) {
    return after(waitFor(creation), () => need(entry));
  }
  if (container.halted && (singleton || container.state === "closed")) refuse(entry);
  return create(entry, args, soft);
}

/** A step that ends when a creation on another stack does. */
export function waitFor(other: Creation): Step {
  if (hurried) throw new AsyncBeanError(other);
  const creation = caller();
  const ended = new Promise<void>((resolve, reject) => (other.waiters ??= []).push({ creation, resolve, reject }));
  return new Step(ended, other);
}

/** The creations that wait for one another, from the nearest that `matches` down to the running code's. */
export function pathFrom(matches: (creation: Creation) => boolean): Creation[] | undefined {
  const awaits = new Map<Creation | undefined, Creation | undefined>([[caller(), undefined]]);
  for (const [creation] of awaits) {
    if (!creation || creation.ended) continue;
    if (matches(creation)) {
      const path: Creation[] = [];
      for (let each: Creation | undefined = creation; each; each = awaits.get(each)) path.push(each);
      return path;
    }
    for (const next of [creation.parent, ...(creation.waiters ?? []).map((waiter) => waiter.creation)]) {
      if (!awaits.has(next)) awaits.set(next, creation);
    }
  }
}

export function cycle(path: readonly Creation[]): Error {
  const names = [...path, path[0]!].map(({ entry }) => entry.definition.name);
  const { container, definition } = path[0]!.entry;
  const fix = definition.dependsOn?.includes(names[1]!)
    ? "Remove a @DependsOn."
    : container.circular
      ? "Inject into a singleton's field, or use @Lazy."
      : "allowCircularReferences is off.";
  return new BeanCurrentlyInCreationError(path.at(-1), `It is part of the cycle ${arrows(names)}. ${fix}`);
}

function earlyReference(creation: Creation): unknown {
  creation.early ??= {
    bean: creation.hooks.reduce((bean, hooks) => hooks.early?.(bean, creation) ?? bean, creation.raw),
    holders: [],
  };
  creation.early.holders.push(caller()!.entry.definition.name);
  return creation.early.bean;
}
