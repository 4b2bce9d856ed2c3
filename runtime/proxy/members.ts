// Finds the methods and fields of an object by reflection, without running its getters.
import type { Class } from "../core/table.js";
import { descriptionsOf } from "./class-description.js";

export type MemberKey = string | symbol;
export type MethodBody = (...args: unknown[]) => unknown;

/** A member as it is found on an object. A `function-field` belongs to the instance, and may be assigned again. */
export type FoundMember =
  | { readonly kind: "method" | "function-field"; readonly body: MethodBody; readonly enumerable: boolean }
  | { readonly kind: "field" | "accessor"; readonly enumerable: boolean };

export function isObject(value: unknown): value is object {
  return typeof value === "function" || (typeof value === "object" && value !== null);
}

export function isClass(value: unknown): value is Class {
  // Classes and built-in constructors have a read-only `prototype`; other functions' is writable or absent.
  return typeof value === "function" && Object.getOwnPropertyDescriptor(value, "prototype")?.writable === false;
}

export function isAsyncFunction(value: unknown): boolean {
  return typeof value === "function" && Reflect.get(value, Symbol.toStringTag) === "AsyncFunction";
}

/** Tells a function that is only called from a class, or a callable object such as an HTTP client, held in a field. */
export function isPlainFunction(value: unknown): value is MethodBody {
  return typeof value === "function" && !isClass(value) && Object.keys(value).length === 0;
}

export function classOf(object: object): Class {
  const type: unknown = (Object.getPrototypeOf(object) as object | null)?.constructor;
  return typeof type === "function" ? (type as Class) : Object;
}

/** The members of an instance, or with `isPrototype` those that every instance of a class has. */
export function membersOf(object: object, isPrototype = false): Map<MemberKey, FoundMember> {
  const members = new Map<MemberKey, FoundMember>();
  for (let holder: object | null = object; holder && !isUniversal(holder); holder = Object.getPrototypeOf(holder)) {
    const own = holder === object && !isPrototype;
    // Elements come and go, and may be millions.
    if (own && (Array.isArray(holder) || ArrayBuffer.isView(holder))) continue;
    for (const key of Reflect.ownKeys(holder)) {
      if (members.has(key) || (key === "constructor" && !own)) continue;
      const descriptor = Object.getOwnPropertyDescriptor(holder, key);
      if (descriptor) members.set(key, memberOf(key, descriptor, own ? object : undefined));
    }
  }
  return members;
}

/** One member of an instance. It is undefined if no property holds it, as when a `Proxy` makes it up. */
export function findMember(object: object, key: MemberKey): FoundMember | undefined {
  for (let holder: object | null = object; holder; holder = Object.getPrototypeOf(holder)) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, key);
    if (!descriptor) continue;
    if (isUniversal(holder) || key === "constructor") return { kind: "field", enumerable: false };
    return memberOf(key, descriptor, holder === object ? object : undefined);
  }
  return undefined;
}

/** Whether the build saw a field as a method. It may hold a wrapper that has members, as `debounce` gives. */
function isDescribed(instance: object, key: MemberKey): boolean {
  return descriptionsOf(classOf(instance)).some(({ methods }) => methods?.some(({ name }) => name === key));
}

/** `instance` is given for a property of its own. */
function memberOf(key: MemberKey, descriptor: PropertyDescriptor, instance: object | undefined): FoundMember {
  const enumerable = !!instance && descriptor.enumerable === true;
  const body: unknown = descriptor.value;
  if (!("value" in descriptor)) return { kind: "accessor", enumerable };
  if (enumerable) {
    const isMethod = isPlainFunction(body) || (typeof body === "function" && isDescribed(instance, key));
    return isMethod ? { kind: "function-field", body: body as MethodBody, enumerable } : { kind: "field", enumerable };
  }
  if (typeof body !== "function" || isClass(body)) return { kind: "field", enumerable };
  return { kind: "method", body: body as MethodBody, enumerable };
}

/** What every object or function inherits is not the target's to have advised. */
function isUniversal(holder: object): boolean {
  if (holder === Function.prototype) return true;
  // By shape, for the `Object.prototype` of another realm.
  return Object.getPrototypeOf(holder) === null && Object.hasOwn(holder, "isPrototypeOf");
}
