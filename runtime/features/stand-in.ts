import type { Class, Dependency } from "../core/table.js";
import { hasCustomScope } from "./definition-parts.js";

/** What `typeof` and `Array.isArray` must take a stand-in for, if not a plain object. */
type Shape = "function" | "array";

/** Every object that `standIn` has made. */
export const standIns = /* @__PURE__ */ new WeakSet<object>();

/**
 * An object that passes each use on to whatever `find` gives at that moment. Methods and accessors run on
 * the real object, so `#private` fields work. With `type`, `instanceof` and `await` do not call `find`.
 */
export function standIn(find: () => unknown, type?: Class, shape?: Shape): object {
  const real = (): object => Object(find());
  const methods = new WeakMap<object, object>();
  const onReal: ProxyHandler<() => unknown> = {
    apply(method, self, args) {
      const target = self === proxy ? find() : self;
      const result: unknown = Reflect.apply(method, target, args);
      return self === proxy && result === target && Object(result) === result ? proxy : result;
    },
  };
  // A bound function can be called with `new`, and has no fixed `prototype` that the proxy would have to report.
  const proxy: object = new Proxy(shape === "function" ? function () {}.bind(null) : shape === "array" ? [] : {}, {
    get(_, key) {
      if (key === "then" && type && !(key in type.prototype)) return undefined;
      const value: unknown = Reflect.get(real(), key);
      if (typeof value !== "function" || key === "constructor") return value;
      if (!methods.has(value)) methods.set(value, new Proxy(value as () => unknown, onReal));
      return methods.get(value);
    },
    set: (_, key, value) => Reflect.set(real(), key, value),
    has: (_, key) => key in real(),
    deleteProperty: (_, key) => Reflect.deleteProperty(real(), key),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(real(), key, descriptor),
    ownKeys: () => Reflect.ownKeys(real()),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(real(), key);
      // A proxy may not call a property fixed that its own target lacks.
      return descriptor && { ...descriptor, configurable: shape !== "array" || key !== "length" };
    },
    getPrototypeOf: () => type?.prototype ?? Object.getPrototypeOf(real()),
    apply: (_, self, args) => Reflect.apply(find() as () => unknown, self, args),
    construct: (_, args) => Reflect.construct(find() as Class, args),
  });
  standIns.add(proxy);
  return proxy;
}

/** `@Lazy` on an injection point. A bean of a custom scope is found again on every use, any other only once. */
export function lazy(wanted: Dependency, shape?: Shape): Dependency {
  return {
    ...wanted,
    resolve(container, owner) {
      const entry = wanted.resolve ? undefined : container.select(wanted, owner, true);
      const builtIn = container.resolvableDependencies.has(wanted.type!);
      // A missing bean is an error now, not on first use.
      if (!entry && !wanted.resolve && !builtIn) return container.resolve(wanted, owner);
      const scoped =
        builtIn || (entry ? [entry] : container.candidates(wanted)).some((each) => hasCustomScope(each.definition));
      let found: { bean: unknown } | undefined;
      const find = (): unknown => container.get(wanted, owner);
      const type = entry?.definition.factory ? undefined : entry?.definition.type;
      return standIn(scoped ? find : () => (found ??= { bean: find() }).bean, type, shape);
    },
  };
}
