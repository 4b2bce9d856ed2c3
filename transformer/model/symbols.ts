// The names of the symbols through which tables reach into classes. Compiled libraries depend on them.
import type { TypeKey } from "./types.js";

/** Where a bean keeps the chains for the methods of one class. */
export const chainsSymbol = (owner: TypeKey): string => `weftly:${owner}`;

/** The hidden sibling that holds a method's body. */
export const bodySymbol = (owner: TypeKey, method: string): string => `weftly:${owner}.${method}`;

/** A member that tells the objects of a class from others that a factory might return. */
export const classSymbol = (owner: TypeKey): string => `weftly:${owner}$class`;

/** The way in to a `#private` member that the container injects or calls. */
export const accessSymbol = (owner: TypeKey, member: string): string => `weftly:${owner}.${member}$access`;

/** The number of arguments that a copy of advice takes: a fixed one, or any. */
export type Arity = 0 | 1 | 2 | 3 | 4 | "n";

export const ARITIES: readonly Arity[] = [0, 1, 2, 3, 4, "n"];

export const copySymbol = (owner: TypeKey, advice: string, arity: Arity): string =>
  `weftly:${owner}.${advice}$${arity}`;

/** The start of the export that the build adds for a class that its module keeps to itself. */
export const HIDDEN_EXPORT = "weftly$";
