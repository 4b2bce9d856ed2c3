import type { Container } from "../core/container.js";
import { destroyBean, reportFailures, type Failures } from "../core/destroy.js";
import { isSingleton, type Creation, type Entry } from "../core/entry.js";
import { BeanCreationError, BeansError, messageOf } from "../core/errors.js";
import type { BeanScope } from "../context/interfaces.js";
import { oncePer } from "../core/maps.js";
import { nameAndPlace } from "../core/registry.js";
import { nearest } from "../text/nearest.js";
import { cycleError, getOrCreateBean, pathFrom, waitFor } from "../core/get-bean.js";
import { after, runStep, callerCannotAwait, runAsync, Step } from "../core/step.js";
import { currentCreation } from "../core/user-code.js";
import { hasCustomScope } from "./definition-parts.js";
import { standIn } from "./stand-in.js";

/** A scope holds a placeholder for a bean that has to be awaited. Through it, all callers in the scope share one creation. */
const pending = /* @__PURE__ */ new WeakMap<object, { readonly creation: Creation; failed?: boolean }>();

const destroyers = /* @__PURE__ */ new WeakMap<Creation, () => Promise<void>>();

/** What destroys the nearest awaited bean of the same scope that this one was made for. */
function destroyerOfDependent(creation: Creation): (() => Promise<void>) | undefined {
  for (let each = creation.parent; each; each = each.parent) {
    if (destroyers.has(each) && each.entry.definition.scope === creation.entry.definition.scope)
      return destroyers.get(each);
  }
  return undefined;
}

function scopeOf({ container, definition }: Entry): BeanScope {
  for (let each: Container | undefined = container; each; each = each.parent) {
    const scope = each.scopes.get(definition.scope!);
    if (scope) return scope;
  }
  const { scope } = definition;
  const meant = nearest(scope!, ["singleton", "prototype", ...container.scopes.keys()]);
  const fix = meant ? `Did you mean '${meant}'? If not, pass` : "Pass";
  throw new BeansError(
    `Bean ${nameAndPlace(definition)} has the scope '${scope}', which is not registered. ${fix} it in the \`scopes\` option.`,
  );
}

/** For each scope, how many beans have gone by each name in it. */
const nameCountsOf = /* @__PURE__ */ oncePer((_scope: BeanScope) => new Map<string, number>());

/** A bean's name in its scope. Contexts may share a scope, so beans that share a name are numbered. */
const keyInScope = /* @__PURE__ */ oncePer((entry: Entry) => {
  const { name } = entry.definition;
  const counts = nameCountsOf(scopeOf(entry));
  const count = (counts.get(name) ?? 0) + 1;
  counts.set(name, count);
  return count > 1 ? `${name}#${count}` : name;
});

/** Starts making a bean for a scope to keep. It gives the bean, or a placeholder if that has to be awaited. */
function createForScope(entry: Entry, scope: BeanScope, args?: readonly unknown[]): unknown {
  const step = getOrCreateBean(entry, args) as Step;
  const state = { creation: step.creation!, failed: false };
  const { creation } = state;
  let error: unknown;
  let end!: () => void;
  const settle = (failed: boolean, value: unknown): void => {
    state.failed = failed;
    error = value;
    end?.();
  };
  const blocked = runStep(step, settle, callerCannotAwait());
  if (state.failed) throw error;
  const ended = blocked && new Promise<void>((resolve) => (end = resolve));
  let destroyed: Promise<void> | undefined;
  const destroyOnce = async (): Promise<void> => {
    if (ended) await ended;
    const failures: Failures = [];
    // A scope destroys its newest bean first. But an awaited bean is registered before the beans that it asks for
    // after its first wait, so those must have it destroyed ahead of them.
    const destroyDependent = destroyerOfDependent(creation);
    if (destroyDependent)
      await destroyDependent().catch((error: AggregateError) => failures.push(["a dependent", error]));
    if (!state.failed) await runAsync(() => new Step(destroyBean(creation, failures)));
    reportFailures(failures);
  };
  // Only the first caller hears of a failure.
  const callback = (): Promise<void> => destroyed?.catch(() => {}) ?? (destroyed = destroyOnce());
  scope.registerDestructionCallback(keyInScope(entry), callback);
  if (!ended) return creation.bean;
  destroyers.set(creation, callback);
  const placeholder = {};
  pending.set(placeholder, state);
  return placeholder;
}

function getFromScope(entry: Entry, args?: readonly unknown[]): unknown {
  const scopeName = entry.definition.scope;
  const scope = scopeOf(entry);
  const name = keyInScope(entry);
  const path = entry.inCreation ? pathFrom((each) => each.entry === entry) : undefined;
  if (path) throw cycleError(path);
  let held: unknown;
  try {
    held = scope.get(name, () => createForScope(entry, scope, args));
  } catch (cause) {
    if (cause instanceof BeanCreationError) throw cause;
    const problem = `Its scope '${scopeName}' cannot give it now: ${messageOf(cause)}`;
    throw new BeanCreationError({ entry, parent: currentCreation() }, problem, { cause });
  }
  const state = pending.get(held as object);
  if (!state) return held;
  const { creation } = state;
  if (state.failed) return (scope.remove(name), getFromScope(entry, args));
  return creation.ended ? creation.bean : after(waitFor(creation), () => creation.bean);
}

/** Puts a bean in its custom scope, if it has one. */
export function bindScope(entry: Entry): void {
  const { container, definition } = entry;
  if (!hasCustomScope(definition)) return;
  let proxy: object | undefined;
  entry.customGet = (owner, args) => {
    if (!hasCustomScope(definition)) return getOrCreateBean(entry, args);
    if (owner && !args && owner.definition.scope !== definition.scope) {
      const type = definition.factory ? undefined : definition.type;
      const shape = typeof definition.proxy === "string" ? definition.proxy : undefined;
      if (definition.proxy) return (proxy ??= standIn(() => container.get({ bean: definition.name }), type, shape));
      if (isSingleton(owner.definition)) {
        throw new BeansError(
          `It is a singleton, so it would keep one instance of '${definition.name}', whose scope is ` +
            `'${definition.scope}'. Inject that with @Lazy or through an ObjectProvider.`,
        );
      }
    }
    return new Step(inScope(entry, args));
  };
}

// eslint-disable-next-line require-yield -- as a step, it learns whether its caller can wait
function* inScope(entry: Entry, args?: readonly unknown[]): Generator<never, unknown> {
  return getFromScope(entry, args);
}

/** Custom scopes. */
export function scopes(container: Container): void {
  container.onEntry.push(bindScope);
  container.on("created", () => {
    for (const entry of container.ofType({}))
      if (hasCustomScope(entry.definition) && container.eager(entry)) scopeOf(entry);
  });
}
