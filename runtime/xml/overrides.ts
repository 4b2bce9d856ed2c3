// <lookup-method> and <replaced-method>.
import type { Container } from "../core/container.js";
import type { Dependency, Link, Property } from "../core/table.js";
import { lookup } from "../features/links.js";
import type { MethodReplacer } from "./method-replacer.js";

export interface Override {
  readonly method: string;
  /** The bean to look up, or the replacer. */
  readonly bean: Dependency;
  readonly async?: boolean;
  /** For a replaced method: the names of its parameters. */
  readonly replaced?: readonly string[];
}

/** What runs in place of the method's body. */
export function overridingLink(container: Container, { method: name, bean, async, replaced }: Override): Link {
  const find = lookup(container, bean, async);
  if (!replaced) return find;
  const method = { name, parameterNames: replaced };
  const run = (replacer: MethodReplacer, target: object, args: unknown[]): unknown =>
    replacer.reimplement(target, method, args);
  if (async) return async (target, ...args) => run(await find(target), target, args);
  return (target, ...args) => run(find(target), target, args);
}

/** The same as a method of the bean's own, which shows in no spread or comparison. */
export function overridingMethod(override: Override): Property {
  const member = override.method;
  return {
    member,
    value: { resolve: (container) => overridingLink(container, override) },
    assign(bean: object, link: Link) {
      const value = (...args: unknown[]): unknown => link(bean, ...args);
      Object.defineProperty(bean, member, { value, writable: true, configurable: true });
    },
  };
}
