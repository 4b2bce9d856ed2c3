// Node's module hooks. They never wait, so they serve both `module.register` and `module.registerHooks`.
import { codeOf, formatOf, sourceAt, sourceUrlOf } from "./sources.js";

type Next<Context, Result> = (url: string, context: Context) => Result;

interface Loaded {
  format: string;
  source?: string;
  shortCircuit: true;
}

export function resolve<Context extends { parentURL?: string }, Result>(
  specifier: string,
  context: Context,
  next: Next<Context, Result>,
): Result | { url: string; shortCircuit: true } {
  const url = sourceUrlOf(specifier, context.parentURL);
  return url ? { url, shortCircuit: true } : next(specifier, context);
}

export function loadAll<Context, Result>(url: string, context: Context, next: Next<Context, Result>): Result | Loaded {
  const file = sourceAt(url);
  return file ? { format: formatOf(file), source: codeOf(file), shortCircuit: true } : next(url, context);
}

/** On the hooks' own thread. CommonJS is given no source, so that Node leaves it to the real `require`. */
export function load<Context, Result>(url: string, context: Context, next: Next<Context, Result>): Result | Loaded {
  const file = sourceAt(url);
  if (file && formatOf(file) === "commonjs") return { format: "commonjs", shortCircuit: true };
  return loadAll(url, context, next);
}
