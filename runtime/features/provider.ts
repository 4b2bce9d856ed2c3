import { list } from "./collections.js";
import type { Container } from "../core/container.js";
import type { Entry } from "../core/entry.js";
import { NoUniqueBeanDefinitionError } from "../core/errors.js";
import type { ObjectProvider } from "../context/interfaces.js";
import { merged } from "../core/merged.js";
import type { Dependency } from "../core/table.js";

export function providerOf<T>(container: Container, wanted: Dependency, owner?: Entry): ObjectProvider<T> {
  const required = merged(wanted, { optional: false });
  const optional = merged(wanted, { optional: true });
  const getIfAvailable = (fallback?: () => T): T => container.get<T>(optional, owner) ?? (fallback?.() as T);
  const toArray = (): T[] => container.get(list(required), owner);
  return {
    getObject: (...args) => container.get(required, owner, args),
    getObjectAsync: (...args) => container.getAsync(required, owner, args),
    getIfAvailable,
    getIfUnique(fallback?: () => T) {
      try {
        return getIfAvailable(fallback);
      } catch (error) {
        if (error instanceof NoUniqueBeanDefinitionError) return fallback?.() as T;
        throw error;
      }
    },
    toArray,
    [Symbol.iterator]: () => toArray().values(),
  };
}

/** `ObjectProvider<T>` and `ObjectFactory<T>`. */
export function provider(wanted: Dependency): Dependency {
  return { ...wanted, resolve: (container, owner) => providerOf(container, wanted, owner) };
}
