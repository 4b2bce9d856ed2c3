import { registerDependency, newEntry, type Entry } from "../../core/entry.js";
import type { Class } from "../../core/table.js";
import { LazyInitTargetSource } from "../targets/lazy.js";
import type { TargetOptions } from "../targets/making.js";
import type { TargetSource } from "../targets/target-source.js";
import { instancesOf } from "./bean-targets.js";

/** How to make and destroy plain instances of a bean. Lazy, prototype and pooled sources take it as it is. */
export interface BeanTargets extends TargetOptions<object> {
  /** Whether the bean is marked lazy. */
  readonly lazy: boolean;
}

/** Gives an auto-proxied bean a target source, in place of the one instance that its context would make. */
export interface TargetSourceCreator {
  /** Returns nothing for a bean that it leaves alone. The context disposes of a singleton's source when it closes. */
  getTargetSource(beanClass: Class, beanName: string, targets: BeanTargets): TargetSource | undefined;
}

/** Puts off making each lazy bean until it is used, even if an eager bean injects it. */
export class LazyInitTargetSourceCreator implements TargetSourceCreator {
  getTargetSource(_beanClass: Class, _beanName: string, targets: BeanTargets): TargetSource | undefined {
    return targets.lazy ? new LazyInitTargetSource(targets) : undefined;
  }
}

const twins = /* @__PURE__ */ new WeakSet<Entry>();

/** Whether an entry makes the targets behind a proxy, which must not be proxied again. */
export function makesTargets(entry: Entry): boolean {
  return twins.has(entry);
}

export type AnyTargetSourceCreator = TargetSourceCreator | TargetSourceCreator["getTargetSource"];

/** The first source that one of `creators` gives for a bean. */
export function customSourceFor(
  entry: Entry,
  type: Class,
  creators: readonly AnyTargetSourceCreator[],
): TargetSource | undefined {
  const { container, definition } = entry;
  const twin = newEntry(container, { ...definition, scope: "prototype" });
  twins.add(twin);
  const targets = { ...instancesOf(twin), lazy: definition.lazy === true };
  for (const creator of creators) {
    const source =
      typeof creator === "function"
        ? creator(type, definition.name, targets)
        : creator.getTargetSource(type, definition.name, targets);
    if (!source) continue;
    if (definition.scope !== undefined && definition.scope !== "singleton") return source;
    // Destroyed like a bean: after those that hold the proxy, and before those that its targets were given.
    const holder = newEntry(container, { name: definition.name });
    holder.dependencies = new Set([twin]);
    registerDependency(entry, holder);
    container.disposableBeans.push({ entry: holder, raw: source, hooks: [] });
    return source;
  }
  return undefined;
}
