// Reads the arguments of `getBean` and its kin.
import { isSingleton, type Entry } from "../core/entry.js";
import { BeanNotOfRequiredTypeError } from "../core/errors.js";
import { doGetBean } from "../core/get-bean.js";
import { NotTransformedError } from "../core/not-transformed.js";
import { fits } from "../core/registry.js";
import { after } from "../core/step.js";
import type { Class, Dependency, TypeToken } from "../core/table.js";

/** What a name, a class or a type argument asks for. */
export function dependencyFor(key: unknown): Dependency {
  if (typeof key === "string") return { bean: key };
  if (typeof key === "function") return { class: key as Class };
  if (key === undefined) throw new NotTransformedError("A lookup by type argument");
  if ((key as TypeToken | null)?.type === undefined)
    throw new TypeError("Ask for a bean by name, class or type argument.");
  return key as TypeToken;
}

/** The bean for `getBean(name, ...args)`, or a step that gives it. */
export function getByName(entry: Entry, name: string, args: unknown[]): unknown {
  const { definition } = entry;
  const required = { class: args[0] as Class };
  const isClass = args.length === 1 && typeof args[0] === "function" && args[0].prototype;
  // A class after a name is the required type, unless it is an argument for a prototype of another class.
  if (!isClass || (!isSingleton(definition) && definition.args?.length && !fits(definition, required))) {
    return doGetBean(entry, undefined, args);
  }
  return after(doGetBean(entry, undefined, []), (bean) => {
    if (fits(definition, required, bean)) return bean;
    throw new BeanNotOfRequiredTypeError(`Bean '${name}' is not of type ${required.class.name}.`);
  });
}
