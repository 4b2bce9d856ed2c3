// The part of a context that every application needs: starting, looking beans up, closing.
import { Container } from "./container.js";
import { isSingleton } from "./entry.js";
import { BeanNotOfRequiredTypeError, BeansError } from "./errors.js";
import { close, start } from "./life.js";
import { need } from "./need.js";
import { NotTransformedError } from "./not-transformed.js";
import { PlainContainer } from "./plain-container.js";
import { fits } from "./registry.js";
import { after, now } from "./step.js";
import { FORMAT, shortRow, TABLE, type Class, type Dependency, type Table, type TypeToken } from "./table.js";

/** The table that the build put on a root. */
export function tableOf(root: Class | undefined): Table {
  if (!root) return { format: FORMAT, beans: [] };
  const table = (root as Class & { [TABLE]?(row: typeof shortRow): Table })[TABLE]?.(shortRow);
  // Another library's decorator may have put a subclass in the root's place. Any other subclass is no root.
  if (!table || !(Object.hasOwn(root, TABLE) || table.beans.some(({ type }) => type === root)))
    throw new NotTransformedError(`${root.name} is not an @Application, or it`);
  if (table.format > FORMAT) throw new BeansError(`${root.name} was built by a newer Weftly. Upgrade this one.`);
  return table;
}

/** What a name, a class or a type argument asks for. */
export function wanted(key: unknown): Dependency {
  if (typeof key === "string") return { bean: key };
  if (typeof key === "function") return { class: key as Class };
  if (key === undefined) throw new NotTransformedError("A lookup by type argument");
  if ((key as TypeToken | null)?.type === undefined)
    throw new TypeError("Ask for a bean by name, class or type argument.");
  return key as TypeToken;
}

/** The bean for the arguments of `getBean`, or a step that gives it. */
export function lookUp(container: PlainContainer, key: unknown, args: unknown[]): unknown {
  container.open();
  const dependency = wanted(key);
  const { bean, type } = dependency;
  const builtIn = container.builtIns.get(type!);
  if (builtIn) return builtIn();
  const entry = container.select(dependency)!;
  if (type === undefined) container.found.set(key, entry);
  else container.foundByKey.set(type, entry);
  const required = { class: args[0] as Class };
  if (bean === undefined || args.length !== 1 || typeof args[0] !== "function" || !args[0].prototype) {
    return need(entry, undefined, args);
  }
  // A class after a name is the required type, unless it is an argument for a prototype of another class.
  if (!isSingleton(entry.definition) && entry.definition.args?.length && !fits(entry.definition, required)) {
    return need(entry, undefined, args);
  }
  return after(need(entry, undefined, []), (value) => {
    if (fits(entry.definition, required, value)) return value;
    throw new BeanNotOfRequiredTypeError(`Bean '${bean}' is not of type ${required.class.name}.`);
  });
}

/** The base of `ApplicationContext`. */
export class LookupContext {
  #container: PlainContainer;

  constructor(container: PlainContainer) {
    this.#container = container;
  }

  /** For a new run. */
  protected moveTo(container: PlainContainer): void {
    this.#container = container;
  }

  /** Stops and destroys the beans. If callbacks fail, the rest still run, and it rejects with an `AggregateError`. */
  close(): Promise<void> {
    return close(this.#container);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** The bean of a class. `args` take the first places among a prototype's constructor arguments. */
  getBean<T>(type: Class<T>, ...args: unknown[]): T;
  /** The bean of a name, which must be of the class. */
  getBean<T>(name: string, type: Class<T>): T;
  /** The bean of a name or alias. */
  getBean<T = unknown>(name: string, ...args: unknown[]): T;
  /** The bean of the type argument, which may be an interface or generic. */
  getBean<T>(): T;
  getBean(key?: unknown, ...args: unknown[]): unknown {
    // Kept this short so that the engine inlines it at every call, and with exact comparisons, which are cheaper.
    const entry = this.#container.found.get(key);
    if (entry !== undefined && args.length === 0) {
      if (entry.ready === true) return entry.bean;
      if (entry.make !== undefined) return entry.make();
    }
    return this.#get(key, ...args);
  }

  #get(key: unknown, ...args: unknown[]): unknown {
    const isToken = typeof key === "object" && args.length === 0;
    const entry = isToken ? this.#container.foundByKey.get((key as TypeToken)?.type) : undefined;
    if (entry?.ready) return entry.bean;
    return entry?.make ? entry.make() : now(lookUp(this.#container, key, args));
  }
}

/**
 * What the build calls in place of `createContext` where it sees that only `getBean` and `close` can be used.
 * A bundler then drops the rest.
 */
export async function createLookupContext(root: Class): Promise<LookupContext> {
  const container = new Container(tableOf(root), {});
  for (const feature of container.table.features ?? []) container.use(feature);
  await start(container);
  return new LookupContext(container);
}

/** The same, for an application whose beans are all plain. */
export async function createPlainContext(root: Class): Promise<LookupContext> {
  const container = new PlainContainer(tableOf(root), {});
  await start(container);
  return new LookupContext(container);
}
