import type { Class } from "../../core/table.js";
import type { ClassDescription } from "../class-description.js";
import { AopInvocationError } from "../errors.js";
import { membersOf, type MethodBody } from "../members.js";
import type { TargetSource } from "./target-source.js";

/** For a proxy without a target, whose interceptors answer every call, as the client of a remote service does. */
export class EmptyTargetSource<T extends object = object> implements TargetSource<T> {
  readonly isStatic: boolean = true;
  #target: T | undefined;

  /** `targetClass`, which may be abstract, is what the proxy is an instance of. */
  constructor(readonly targetClass: Class<T> | undefined = undefined) {}

  static forClass<T extends object>(targetClass: Class<T>): EmptyTargetSource<T> {
    return new EmptyTargetSource(targetClass);
  }

  getTarget(): T {
    return (this.#target ??= emptyTarget(this.targetClass, []) as T);
  }
}

/** Names that `await`, `JSON.stringify` and test runners look for on any object. */
const PROBED = /^(then|toJSON|asymmetricMatch|\$\$typeof|nodeType)$/;

/** Stands in for the target: each of its methods fails. Where no methods are known, any name is taken for one. */
export function emptyTarget(type: Class | undefined, described: readonly ClassDescription[]): object {
  const target = Object.create((type?.prototype as object | undefined) ?? Object.prototype) as object;
  const missing =
    (name: string): MethodBody =>
    () => {
      throw new AopInvocationError(
        `This proxy has no target, so an interceptor must answer '${name}' and not proceed.`,
      );
    };
  const declared = described.flatMap(({ methods = [] }) => methods.map(({ name }) => name));
  const inherited = [...membersOf(target)].filter(([key, { kind }]) => kind === "method" && typeof key === "string");
  for (const name of [...declared, ...inherited.map(([key]) => key as string)]) {
    const value = missing(name);
    // An async method must still be seen as one.
    const original: unknown = Reflect.get(target, name);
    if (typeof original === "function") Object.setPrototypeOf(value, Object.getPrototypeOf(original) as object);
    Object.defineProperty(target, name, { value, writable: true, configurable: true });
  }
  if (declared.length > 0) return target;
  return new Proxy(target, {
    get: (known, key) =>
      typeof key === "string" && !(key in known) && !PROBED.test(key) ? missing(key) : Reflect.get(known, key),
  });
}
