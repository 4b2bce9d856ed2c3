// Puts chains and introduced members on an object, and takes them off one that the context did not construct.
import type { Container } from "../core/container.js";
import { BeansError } from "../core/errors.js";
import type { Chains, Link } from "../core/table.js";
import { shaped } from "../weaving/advice.js";
import { fitChains } from "../weaving/fit-chains.js";
import type { Method, Methods } from "../weaving/woven-methods.js";

const PLAIN_KEYS: readonly PropertyKey[] = ["name", "length", "prototype", "arguments", "caller"];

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

/** A function that runs `run` in place of `body`, and looks like `body` in every other way. */
function standInFor(body: Method, run: (target: unknown, args: unknown[]) => unknown): Method {
  const isPlain = Reflect.ownKeys(body).every((key) => PLAIN_KEYS.includes(key));
  // A callable object, such as an HTTP client, has state of its own, which a copy would not follow.
  if (!isPlain) return new Proxy(body, { apply: (_, target, args) => run(target, args) });
  const advised = function (this: unknown, ...args: unknown[]): unknown {
    return run(this, args);
  };
  return shaped(body.name, body.length, advised, body) as Method;
}

function adviseFromOutside(bean: object, { bodies }: Loan, name: string, chainAround: (body: Method) => Link): void {
  const body = bodies.get(name) ?? (bean as Methods)[name];
  // An optional method of the declared type.
  if (typeof body !== "function") return;
  bodies.set(name, body);
  const run = chainAround(body);
  const value = standInFor(body, (target, args) => run(target ?? bean, ...args));
  define(bean, name, { value, writable: true, enumerable: Object.prototype.propertyIsEnumerable.call(bean, name) });
}

/** Runs `work` while one method of a bean has no advice. The methods that it calls keep theirs. */
export function withoutChain(bean: object, { inPlace = [] }: Chains, name: string, work: () => unknown): unknown {
  const own = bean as Record<PropertyKey, unknown>;
  const plain = new Map<PropertyKey, unknown>();
  for (const [link] of inPlace)
    plain.set(link, Object.create(own[link] ?? null, { [`$${name}`]: { value: undefined } }));
  const body = loans.get(bean)?.bodies.get(name);
  if (body) plain.set(name, body);
  const advised = new Map([...plain.keys()].map((key) => [key, own[key]]));
  for (const [key, value] of plain) define(bean, key, { value });
  try {
    return work();
  } finally {
    // An aspect may have become ready meanwhile, and new chains been attached.
    for (const [key, value] of advised) if (own[key] === plain.get(key)) define(bean, key, { value });
  }
}

/** Attaches chains, in place of any that were attached before. */
export function attach(bean: object, { inPlace = [], outside = [] }: Chains): void {
  const loan = loans.get(bean);
  const fitted = loan && fitChains(bean, inPlace);
  for (const [link, value] of fitted?.inPlace ?? inPlace) define(bean, link, { value });
  if (!fitted) return;
  for (const [sibling, value] of fitted.bodies) define(bean, sibling, { value });
  for (const { name, sibling, chain } of fitted.displaced) {
    adviseFromOutside(bean, loan, name, (value) => {
      define(bean, sibling, { value });
      return (target, ...args) => chain(Object(target) === target && sibling in target ? target : bean, ...args);
    });
  }
  for (const [name, chain] of outside)
    adviseFromOutside(bean, loan, name, (body) => chain((target, ...args) => body.apply(target, args)));
}
