// An annotated method that is called on an object without advice says so, while a context would have advised it.
import type { TypeKey } from "../core/table.js";
import { wovenMethods, type Method, type Methods, type WovenMethod } from "./woven-methods.js";

/** What one open context expects of annotated methods. */
export interface Expectation {
  /** The annotations that take effect on its beans. */
  readonly annotations: ReadonlySet<TypeKey>;
  /** A call without advice fails, instead of causing a warning. */
  readonly fails: boolean;
}

/** One for each open context whose application acts on annotations. */
const expectations = /* @__PURE__ */ new Set<Expectation>();

/** Beans that lack chains for an annotated class because the build found that they need none. */
export const beansAsPlanned = /* @__PURE__ */ new WeakSet<object>();

const warned = /* @__PURE__ */ new Set<symbol>();
const CODE = "WEFTLY_UNMANAGED";

/** Holds annotated methods to a context's expectation, until the returned function is called. */
export function expectAdvice(expectation: Expectation): () => void {
  expectations.add(expectation);
  return () => {
    expectations.delete(expectation);
    if (expectations.size === 0) warned.clear();
  };
}

const simpleName = (key: TypeKey): string => key.slice(key.lastIndexOf("#") + 1);

export const expectedOf = (method: WovenMethod, { annotations }: Expectation): TypeKey[] =>
  method.annotations?.filter((key) => annotations.has(key)) ?? [];

export const methodLabel = ({ owner, name }: WovenMethod): string => `${simpleName(owner)}.${name}`;

export const annotationsLabel = (keys: readonly TypeKey[]): string =>
  keys.map((key) => `@${simpleName(key)}`).join(" and ");

function explain(method: WovenMethod, keys: readonly TypeKey[], target: unknown): string {
  const [call, effect] = [methodLabel(method), `so its ${annotationsLabel(keys)} cannot take effect`];
  if (Object(target) !== target)
    return `${call} was called without its object, ${effect}. Call it on the bean, or bind it to the bean.`;
  return (
    `${call} was called on an object that no context advises, ${effect}. ` +
    `Get the object from the context: make its class a bean that the root scans, or return it from a @Bean method. ` +
    `A bean has no advice until its constructor or @Bean method has returned, so move such a call to @PostConstruct.`
  );
}

function warn(message: string): void {
  const { process } = globalThis as { process?: { emitWarning?(message: string, options: object): void } };
  if (process?.emitWarning) process.emitWarning(message, { type: "WeftlyWarning", code: CODE });
  else console.warn(message);
}

/** What the wrapper of an annotated method calls when `target` has no chain for it: the body, unless the call must fail. */
export function unadvised(prototype: Methods, sibling: symbol, target: unknown): Method | undefined {
  const body = prototype[sibling];
  const method = expectations.size > 0 && wovenMethods.get(sibling);
  if (!method) return body;
  // The build plans all methods of a class together, so one without a chain on such a bean needs none.
  if (Object(target) === target && (method.link in (target as object) || beansAsPlanned.has(target as object)))
    return body;
  for (const expectation of expectations) {
    if (!expectation.fails && warned.has(sibling)) continue;
    const keys = expectedOf(method, expectation);
    if (keys.length === 0) continue;
    const message = explain(method, keys, target);
    if (expectation.fails) {
      const error = Object.assign(new Error(message), { name: "UnmanagedCallError", code: CODE });
      if (method.rejects) return () => Promise.reject(error);
      throw error;
    }
    warned.add(sibling);
    warn(message);
  }
  return body;
}
