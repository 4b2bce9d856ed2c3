import { NotTransformedError } from "../core/not-transformed.js";
import type { Class } from "../core/table.js";

/** A decorator with its arguments given. It fits standard and experimental decorators; the build checks its place. */
export type Decorator = (target: unknown, context?: unknown, descriptor?: unknown) => void;

/** A decorator that needs arguments. */
export type DecoratorFactory<Args extends unknown[]> = (...args: Args) => Decorator;

/** A decorator that works with or without `()`. */
export interface Marker<Args extends unknown[] = []> {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- classes with private constructors too
  (target: Function): void;
  (target: unknown, context: DecoratorContext): void;
  (target: object, key: string | symbol | undefined, descriptor?: PropertyDescriptor | number): void;
  (...args: Args): Decorator;
}

/** A decorator that works with or without `()`, and whose argument may be a class. */
export interface ClassMarker<Args extends unknown[]> extends Marker<Args> {
  // Under experimental decorators the bare form on a class is this same call, and must give nothing or the class.
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  (type: Class): any;
}

// The build erases decorators, so one that is applied at run time was never compiled. Calling a factory is harmless:
// composed annotations do it, and keep `args` for the emitted code to read.
function declared(name: string, isApplication: (args: unknown[]) => boolean): (...args: unknown[]) => Decorator {
  const refuse = (): never => {
    throw new NotTransformedError(`@${name}`);
  };
  const call = (...args: unknown[]): Decorator =>
    isApplication(args) ? refuse() : Object.assign(() => refuse(), { args });
  return Object.assign(call, { key: `weftly#${name}` });
}

/** Declares a decorator that needs arguments. */
export function decorator<Args extends unknown[]>(name: string): DecoratorFactory<Args> {
  return declared(name, () => false);
}

/** Declares a decorator that works with or without `()`. It takes at most one argument, which is not a function. */
export function marker<Args extends [unknown?] = []>(name: string): Marker<Args> {
  return declared(name, (args) => args.length > 1 || typeof args[0] === "function");
}

/** Declares a decorator that works with or without `()`, and whose one argument may be a class. */
export function classMarker<Args extends [unknown?]>(name: string): ClassMarker<Args> {
  return declared(name, (args) => args.length > 1);
}
