import type { Entry } from "../core/entry.js";
import { getOrAdd } from "../core/maps.js";
import type { Definition } from "../core/table.js";
import {
  fromDependency,
  fromPropertyMap,
  inPlaceOf,
  toPropertyMap,
  withCallback,
  type RegisteredBeanDefinition,
} from "./bean-definition.js";
import { bindScope } from "./scopes.js";

/** Settings that a factory's product has too. */
const SHARED = ["scope", "primary", "fallback", "autowireCandidate", "qualifiers", "order"] as const;
const OWN = ["lazy", "dependsOn", "type"] as const;

const views = /* @__PURE__ */ new WeakMap<Entry, RegisteredBeanDefinition>();

/** A definition as users see it. `product` is the other half of a `FactoryBean`. */
export function viewOf(entry: Entry, product?: Entry): RegisteredBeanDefinition {
  return getOrAdd(views, entry, () => newView(entry, product));
}

/** Gives a function that repeats on another view whatever has been changed in this one since this call. */
export function recordChanges(view: RegisteredBeanDefinition): (other: RegisteredBeanDefinition) => void {
  const before = { ...view, args: [...view.args], properties: new Map(view.properties) };
  return (other) => {
    if (other === view) return;
    for (const key of [...SHARED, ...OWN, "initMethod", "destroyMethod"] as const) {
      if (view[key] !== before[key]) Object.assign(other, { [key]: view[key] });
    }
    if (view.args.length !== before.args.length) other.args.length = view.args.length;
    for (const [index, value] of view.args.entries()) if (value !== before.args[index]) other.args[index] = value;
    for (const member of before.properties.keys()) if (!view.properties.has(member)) other.properties.delete(member);
    for (const [member, value] of view.properties) {
      if (!before.properties.has(member) || value !== before.properties.get(member))
        other.properties.set(member, value);
    }
  };
}

function newView(entry: Entry, product?: Entry): RegisteredBeanDefinition {
  const { container, definition } = entry;
  const { args: wanted = [], properties: injected, init, destroy } = definition;
  const view = {
    name: (product ?? entry).definition.name,
    at: definition.at,
    attributes: definition.attributes ?? {},
    args: wanted.map((each) => fromDependency(each, container)),
    properties: toPropertyMap(injected, container),
  } as RegisteredBeanDefinition;

  for (const key of [...SHARED, ...OWN]) {
    Object.defineProperty(view, key, {
      enumerable: true,
      get: () => definition[key] ?? (key === "scope" ? "singleton" : undefined),
      set(value) {
        for (const each of product && (SHARED as readonly string[]).includes(key) ? [entry, product] : [entry]) {
          Object.assign(each.definition, { [key]: value });
          bindScope(each);
        }
        container.changed();
      },
    });
  }
  // The view's array and map can be changed in place, so the definition reads them whenever a bean is made.
  const derive = <K extends keyof Definition>(key: K, get: () => Definition[K]): unknown =>
    Object.defineProperty(definition, key, { enumerable: true, configurable: true, get });
  derive("args", () =>
    view.args.map((value, index) => inPlaceOf(view.args.length === wanted.length ? wanted[index] : undefined, value)),
  );
  derive("properties", () => fromPropertyMap(view.properties, injected));
  derive("init", () => withCallback(init, view.initMethod));
  derive("destroy", () => withCallback(destroy, view.destroyMethod));
  definition.maker = undefined;
  return view;
}
