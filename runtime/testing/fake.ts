import { NotTransformedError } from "../core/not-transformed.js";
import type { Class, TypeToken } from "../core/table.js";

/** What may stand in for a `T`: any of its members, or the whole of a function or a primitive. */
export type FakeOf<T> = T extends (...args: never[]) => unknown ? T : T extends object ? Partial<T> : T;

declare const brand: unique symbol;

/** A replacement for a bean. Make one with `fake`. */
export interface Fake {
  readonly [brand]: true;
}

/** What a `Fake` is inside. */
export class Replacement {
  constructor(
    readonly name: string | undefined,
    readonly type: Partial<TypeToken> | undefined,
    readonly value: unknown,
  ) {}
}

/** Replaces the bean of a class. The fake needs only the members that the test uses. */
export function fake<T>(type: Class<T>, implementation: NoInfer<FakeOf<T>>): Fake;
/** Replaces the bean of a name, which must be of the class. */
export function fake<T>(name: string, type: Class<T>, implementation: NoInfer<FakeOf<T>>): Fake;
/** Replaces the bean of a name, which must be of the type argument: `fake<Mailer>("smtp", { send })`. */
export function fake<T = never>(name: string, implementation: NoInfer<FakeOf<T>>): Fake;
/** Replaces the bean of the type argument, which may be an interface or generic: `fake<Mailer>({ send })`. */
export function fake<T = never>(implementation: NoInfer<FakeOf<T>>): Fake;
export function fake(...args: unknown[]): Fake {
  const value = args.pop();
  const name = args.find((argument) => typeof argument === "string");
  // The build puts the key of a type argument first.
  const type = args.find((argument) => typeof argument !== "string") as Class | TypeToken | undefined;
  if (name === undefined && !type) throw new NotTransformedError("A fake by type argument");
  return new Replacement(name, typeof type === "function" ? { class: type } : type, value) as object as Fake;
}
