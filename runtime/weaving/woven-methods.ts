// What each rewritten class says of itself when it is declared. Start-up needs it to recognise a method that was copied
// to another class, and a method needs it to say that it ran without its advice.
import type { TypeKey } from "../core/table.js";

export type Method = (...args: unknown[]) => unknown;
export type Methods = Record<PropertyKey, Method | undefined>;

/** One rewritten method, as emitted code describes it. */
interface Description {
  readonly name: string;
  /** The annotations that stand on it or reach it, and that a context may act on. */
  readonly annotations?: readonly TypeKey[];
  /** Its callers expect a rejection, not an exception. */
  readonly rejects?: boolean;
  /** Another library's decorator may have put a function of its own in the wrapper's place. */
  readonly decorated?: boolean;
}

export interface WovenMethod extends Description {
  readonly owner: TypeKey;
  /** The prototype on which it was declared. */
  readonly home: Methods;
  /** The key under which a bean keeps the chains for the methods of its class. */
  readonly link: symbol;
  /** The key of its body. */
  readonly sibling: symbol;
}

/** By the key of the body. Of a class that is declared many times, as a mixin is, the latest stands for all. */
export const wovenMethods = /* @__PURE__ */ new Map<symbol, WovenMethod>();

export const siblingKey = (link: symbol, name: string): symbol => Symbol.for(`${link.description}.${name}`);

/** The object and its prototypes, nearest first. */
export function prototypeChain(object: object | null): Methods[] {
  const chain: Methods[] = [];
  for (let each = object; each && each !== Object.prototype; each = Object.getPrototypeOf(each))
    chain.push(each as Methods);
  return chain;
}

/** A property of the object itself, read without running a getter. */
export const ownValue = (object: object, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(object, key)?.value;

/**
 * Makes a wrapper look `async`, or like a generator function, as the body is. Libraries tell those by the function's
 * prototype, which costs nothing in a call, whereas the keyword would cost a promise.
 */
export function withKindOf<Wrapper extends object>(body: object, wrapper: Wrapper): Wrapper {
  const kind = Object.getPrototypeOf(body) as object | null;
  return kind === Object.getPrototypeOf(wrapper) ? wrapper : Object.setPrototypeOf(wrapper, kind);
}

/** A standard decorator that gives a wrapper the kind of `sample`, before other libraries' decorators look at it. */
export function kindOf(sample: object): (wrapper: object) => object {
  return (wrapper) => withKindOf(sample, wrapper);
}

/** Called by the first static block of a class with rewritten methods. */
export function woven({ prototype }: { prototype: Methods }, owner: TypeKey, methods: readonly Description[]): void {
  const link = Symbol.for(`weftly:${owner}`);
  for (const description of methods) {
    const sibling = siblingKey(link, description.name);
    // A decorator may have replaced the class with a subclass.
    const home = prototypeChain(prototype).find((each) => Object.hasOwn(each, sibling)) ?? prototype;
    wovenMethods.set(sibling, { ...description, owner, home, link, sibling });
    const [wrapper, body] = [ownValue(home, description.name), home[sibling]];
    if (typeof wrapper !== "function" || !body || description.decorated) continue;
    withKindOf(body, wrapper);
    // A library that adapts every generator of a class, as MobX does, must not adapt both halves of one method.
    withKindOf(woven, body);
  }
}
