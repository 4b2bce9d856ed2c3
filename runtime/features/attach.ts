// Puts chains and introduced members on an object, and takes them off one that the context did not construct.
import type { Container } from "../core/container.js";
import { BeansError } from "../core/errors.js";
import type { Chains, Link } from "../core/table.js";

type Method = (...args: unknown[]) => unknown;

/** What one context has put on an object that may outlive it. */
interface Loan {
  readonly container: Container;
  /** What each property was before. */
  readonly before: Map<PropertyKey, PropertyDescriptor | undefined>;
  readonly bodies: Map<string, Method>;
  /** The bean that the object was first advised as. */
  readonly beanName: string;
}

const loans = /* @__PURE__ */ new WeakMap<object, Loan>();

export function define(bean: object, key: PropertyKey, descriptor: PropertyDescriptor): void {
  const before = loans.get(bean)?.before;
  if (before && !before.has(key)) before.set(key, Object.getOwnPropertyDescriptor(bean, key));
  if (Reflect.defineProperty(bean, key, { configurable: true, ...descriptor })) return;
  throw new BeansError("It has advice, but is frozen or sealed. Do not freeze it, or leave it out of the pointcut.");
}

/** Takes an object for a context. It gives `false` if that context already advises it as another bean. */
export function borrow(container: Container, bean: object, beanName: string): boolean {
  const loan = loans.get(bean);
  if (loan?.container === container) return loan.beanName === beanName;
  if (loan) {
    throw new BeansError(
      `It has advice, but the same object is advised as '${loan.beanName}' by another context that is still open. ` +
        `Close that one first, or make a new object for each.`,
    );
  }
  loans.set(bean, { container, beanName, before: new Map(), bodies: new Map() });
  return true;
}

export function isBorrowed(bean: object): boolean {
  return loans.has(bean);
}

export function giveBack(bean: object): void {
  for (const [key, descriptor] of loans.get(bean)?.before ?? []) {
    if (descriptor) Reflect.defineProperty(bean, key, descriptor);
    else Reflect.deleteProperty(bean, key);
  }
  loans.delete(bean);
}

/**
 * A factory's result may only have the shape of the class that it is declared as, and so none of its rewritten methods.
 * It is then given their hidden siblings, which the chains end in, and advised from outside.
 */
function asOutside(bean: object, inPlace: NonNullable<Chains["inPlace"]>): NonNullable<Chains["outside"]> {
  const methods = new Map<string, { link: symbol; sibling: symbol }>();
  for (const [link, chains] of inPlace) {
    for (const key of Object.keys(chains)) {
      const name = key.slice(1);
      const sibling = Symbol.for(`${link.description}.${name}`);
      if (sibling in bean) return [];
      if (!methods.has(name)) methods.set(name, { link, sibling });
    }
  }
  return [...methods].map(([name, { link, sibling }]) => [
    name,
    (body) => {
      define(bean, sibling, { value: (...args: unknown[]) => body(bean, ...args) });
      // Looked up in each call, as the chains are replaced when a late aspect is ready.
      return (_, ...args) => (bean as Record<symbol, Record<string, Link>>)[link]![`$${name}`]!(bean, ...args);
    },
  ]);
}

/** Attaches chains, in place of any that were attached before. */
export function attach(bean: object, { inPlace, outside = [] }: Chains): void {
  if (inPlace) for (const [link, value] of inPlace) define(bean, link, { value });
  const bodies = loans.get(bean)?.bodies;
  if (!bodies) return;
  for (const [name, chain] of inPlace ? [...asOutside(bean, inPlace), ...outside] : outside) {
    const body = bodies.get(name) ?? (bean as Record<string, Method | undefined>)[name];
    // An optional method of the declared type.
    if (typeof body !== "function") continue;
    bodies.set(name, body);
    const run: Link = chain((target, ...args) => body.apply(target, args));
    const advised = function (this: unknown, ...args: unknown[]): unknown {
      return run(this ?? bean, ...args);
    };
    // Its name and length, and whatever else a library hung on it.
    const { prototype, arguments: _arguments, caller, ...properties } = Object.getOwnPropertyDescriptors(body);
    Object.defineProperties(advised, properties);
    const enumerable = Object.prototype.propertyIsEnumerable.call(bean, name);
    define(bean, name, { value: advised, writable: true, enumerable });
  }
}
