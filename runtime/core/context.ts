import type { ApplicationContext } from "../application-context.js";
import type { Environment, EnvironmentOptions } from "../environment/environment.js";
import type { BeanDefinition, RegisteredBeanDefinition } from "../features/bean-definition.js";
import type { BeanPostProcessor } from "../features/post-processor-interfaces.js";
import type { DefinitionRegistry } from "../features/registration.js";
import type { BufferingApplicationStartup } from "../features/startup-steps.js";
import { Container } from "./container.js";
import { ContextStartedEvent, ContextStoppedEvent } from "./context-events.js";
import { isListed, isSingleton, type Entry } from "./entry.js";
import { BeanNotOfRequiredTypeError, BeansError } from "./errors.js";
import type { BeanScope, ObjectProvider } from "./interfaces.js";
import { close, publish, start } from "./life.js";
import { need } from "./need.js";
import { NotTransformedError } from "./not-transformed.js";
import { providerOf } from "./provider.js";
import { fits } from "./registry.js";
import { shutdownHook } from "./shutdown-hook.js";
import { publishing } from "./publishing.js";
import { after, later, now } from "./step.js";
import {
  FORMAT,
  shortRow,
  TABLE,
  type Class,
  type Definition,
  type Dependency,
  type Feature,
  type Table,
  type TypeKey,
  type TypeToken,
} from "./table.js";

/** Options of `createContext` and `new ApplicationContext`. */
export interface ContextOptions extends EnvironmentOptions {
  /** A running context whose beans this one can use, and to which its events pass. */
  parent?: ApplicationContext;
  /** Finished objects by bean name, such as those that the root declares with `@Provided`. They are not destroyed. */
  beans?: Readonly<Record<string, unknown>>;
  /** Custom scopes by name. A child context has its parent's too. */
  scopes?: Readonly<Record<string, BeanScope>>;
  /** Overrides the root's option of the same name. */
  allowBeanDefinitionOverriding?: boolean;
  /** Overrides the root's option of the same name. */
  allowCircularReferences?: boolean;
  /** Closes the context on SIGTERM and SIGINT. */
  shutdownHook?: boolean;
  /** How many milliseconds a `Lifecycle` bean may take to stop. 30,000 by default. */
  stopTimeout?: number;
  /** Records the steps of starting, with their timings. */
  applicationStartup?: BufferingApplicationStartup;
}

/** The key of the method by which an option's value installs itself, so that only its users carry its code. */
export const INSTALL: unique symbol = Symbol.for("weftly.install");

// A static block could reach the private fields too, but a bundler must then keep the class whether it is used or not.
const insides = /* @__PURE__ */ new WeakMap<Context, readonly [Container, Feature[]]>();

/** A context's inside, as of its latest refresh. */
export function containerOf(context: Context): Container {
  return insides.get(context)![0];
}

/** Installs a feature now, and again on each later refresh. */
export function addFeature(context: Context, feature: Feature): void {
  const [container, features] = insides.get(context)!;
  features.push(feature);
  container.use(feature);
}

/** The table that the build put on a root. */
export function tableOf(root: Class | undefined): Table {
  if (!root) return { format: FORMAT, beans: [] };
  if (!Object.hasOwn(root, TABLE)) throw new NotTransformedError(`${root.name} is not an @Application, or it`);
  const table = (root as Class & { [TABLE](row: typeof shortRow): Table })[TABLE](shortRow);
  if (table.format > FORMAT) throw new BeansError(`${root.name} was built by a newer Weftly. Upgrade this one.`);
  return table;
}

function wanted(key: unknown): Dependency {
  if (typeof key === "string") return { bean: key };
  if (typeof key === "function") return { class: key as Class };
  if ((key as TypeToken | undefined)?.type === undefined) throw new NotTransformedError("A lookup by type argument");
  return key as TypeToken;
}

/** The class behind `ApplicationContext`. By itself, it carries only the features that its table lists. */
export class Context {
  #container: Container;
  readonly #table: () => Table;
  readonly #options: ContextOptions;
  readonly #features: Feature[];

  /** `table` is called again on each refresh. */
  constructor(table: () => Table, options: ContextOptions = {}, features: readonly Feature[] = []) {
    this.#table = table;
    this.#options = options;
    this.#features = [...features];
    if (options.shutdownHook) this.#features.push(shutdownHook);
    this.#container = this.#newContainer();
  }

  #newContainer(): Container {
    const table = this.#table();
    const { parent, applicationStartup } = this.#options;
    const container = new Container(this, table, this.#options, parent && parent.#container);
    applicationStartup?.[INSTALL](container);
    for (const feature of [...(table.features ?? []), ...this.#features]) container.use(feature);
    insides.set(this, [container, this.#features]);
    return container;
  }

  /** The profiles and settings. */
  get environment(): Environment {
    return this.#container.environment;
  }

  get parent(): ApplicationContext | undefined {
    return this.#options.parent;
  }

  /** Whether the context has begun to start, and has not finished closing. */
  isActive(): boolean {
    return !["new", "closed"].includes(this.#container.state);
  }

  /** Makes and starts the beans. On a context that has run before, it closes that run and starts afresh. */
  async refresh(): Promise<void> {
    const old = this.#container;
    if (old.state !== "new" && old.state !== "starting") {
      await close(old);
      if (this.#container === old) (this.#container = this.#newContainer()).reachable = true;
    }
    return start(this.#container);
  }

  /** Stops and destroys the beans. If callbacks fail, the rest still run, and it rejects with an `AggregateError`. */
  close(): Promise<void> {
    return close(this.#container);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Starts the `Lifecycle` beans that are not running. */
  async start(): Promise<void> {
    await later(() => this.#container.open().lifecycle?.start());
    return this.publishEvent(new ContextStartedEvent(this));
  }

  /** Stops the `Lifecycle` beans that are running. */
  async stop(): Promise<void> {
    await later(() => this.#container.open().lifecycle?.stop());
    return this.publishEvent(new ContextStoppedEvent(this));
  }

  /** Closes the context on SIGTERM and SIGINT. */
  registerShutdownHook(): void {
    addFeature(this, shutdownHook);
  }

  /** Calls the listeners in order, awaiting each, and then the parent context's. It rejects if one of them fails. */
  publishEvent<Event>(event: Event): Promise<void>;
  publishEvent(event: unknown, types?: readonly TypeKey[]): Promise<void> {
    const container = this.#container;
    const done = later<void>(() =>
      after(publish(container.held ? container : container.open(), event, types), () => {}),
    );
    return publishing.around?.(done) ?? done;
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
    return entry?.make ? entry.make() : now(this.#lookUp(key, ...args));
  }

  /** Like `getBean`, for a lazy or prototype bean that has to be awaited. */
  getBeanAsync<T>(type: Class<T>, ...args: unknown[]): Promise<T>;
  getBeanAsync<T>(name: string, type: Class<T>): Promise<T>;
  getBeanAsync<T = unknown>(name: string, ...args: unknown[]): Promise<T>;
  getBeanAsync<T>(): Promise<T>;
  getBeanAsync(key?: unknown, ...args: unknown[]): Promise<unknown> {
    return later(() => this.#lookUp(key, ...args));
  }

  #lookUp(key: unknown, ...args: unknown[]): unknown {
    const container = this.#container.open();
    const dependency = wanted(key);
    const { bean, type } = dependency;
    if (container.builtIns.has(type!)) return container.resolve(dependency);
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

  /** Something that asks for beans of a class, or of the type argument, when it is called. */
  getBeanProvider<T>(type?: Class<T>): ObjectProvider<T> {
    return providerOf(this.#container, wanted(type));
  }

  /** Whether this context or a parent has a bean of that name or alias. */
  containsBean(name: string): boolean {
    return !!this.#container.open().find(name);
  }

  /** Whether this context itself has a bean of that name or alias. */
  containsLocalBean(name: string): boolean {
    return !!this.#container.open().own(name);
  }

  #named(bean: string): Entry {
    return this.#container.open().select({ bean })!;
  }

  /** Whether the name always gives the same object. */
  isSingleton(name: string): boolean {
    return isSingleton(this.#named(name).definition);
  }

  /** Whether the name gives a new object each time. */
  isPrototype(name: string): boolean {
    return this.#named(name).definition.scope === "prototype";
  }

  /** Whether the named bean is of a class, or of the type argument. */
  isTypeMatch<T>(name: string, type?: Class<T>): boolean {
    const { definition, bean } = this.#named(name);
    return fits(definition, wanted(type), bean);
  }

  /** The named bean's class, if that is known without making the bean. */
  getType(name: string): Class | undefined {
    const { definition, bean } = this.#named(name);
    return (Object(bean) === bean && Object.getPrototypeOf(bean)?.constructor) || definition.type;
  }

  /** The bean's other names. Given an alias, its own name comes first. */
  getAliases(name: string): string[] {
    const { container, definition } = this.#container.open().find(name) ?? {};
    return definition
      ? [definition.name, ...container!.aliasesOf(definition.name)].filter((each) => each !== name)
      : [];
  }

  /** The names of this context's beans, in registration order. */
  getBeanDefinitionNames(): string[] {
    return [...this.#container.open().entries.values()].filter(isListed).map(({ definition }) => definition.name);
  }

  /** The names of this context's beans of a class, or of the type argument. No bean is made. */
  getBeanNamesForType<T>(type?: Class<T>): string[] {
    return this.#container
      .open()
      .ofType(wanted(type))
      .map(({ definition }) => definition.name);
  }

  /** This context's beans of a class, or of the type argument, by name. */
  getBeansOfType<T>(type?: Class<T>): Map<string, T> {
    return new Map(this.getBeanNamesForType(type).map((name) => [name, this.getBean(name)]));
  }

  /** This context's beans whose class or `@Bean` method carries the annotation, by name. */
  getBeansWithAnnotation(annotation: (...args: never[]) => unknown): Map<string, unknown> {
    const { key } = annotation as { key?: TypeKey };
    if (!key) throw new NotTransformedError("The annotation");
    const names = this.getBeanDefinitionNames().filter((name) =>
      this.#named(name).definition.annotations?.includes(key),
    );
    return new Map(names.map((name) => [name, this.getBean(name)]));
  }

  /** What is done before a refresh is done in each refresh. */
  #change(change: (container: Container) => unknown): void {
    if (this.isActive()) change(this.#container);
    else addFeature(this, (container) => container.on("register", () => void change(container)));
  }

  #registry(): DefinitionRegistry {
    const { registry } = this.#container;
    if (registry) return registry;
    throw new BeansError("To change definitions, use new ApplicationContext(Root) in place of createContext(Root).");
  }

  /** Adds a finished object as a bean. It gets no injection or callbacks, and is not destroyed. */
  registerSingleton(name: string, bean: unknown): void;
  registerSingleton(name: string, value: unknown, compiled?: Partial<Definition>): void {
    this.#change((container) => container.register({ ...compiled, name, instance: { value } }));
  }

  /** Gives a bean another name. */
  registerAlias(name: string, alias: string): void {
    this.#change((container) => container.alias(name, alias));
  }

  /** Adds a custom scope. */
  registerScope(name: string, scope: BeanScope): void {
    this.#change((container) => container.scopes.set(name, scope));
  }

  /** Adds a bean: before `refresh()`, or from a registrar or a `BeanFactoryPostProcessor`. */
  registerBeanDefinition(name: string, definition: Class | BeanDefinition): void;
  registerBeanDefinition(name: string, definition: Class | BeanDefinition, compiled?: Partial<Definition>): void {
    this.#registry();
    this.#change((container) => container.registry!.register(name, definition, compiled));
  }

  /** Removes a bean that has not been made. */
  removeBeanDefinition(name: string): void {
    this.#registry();
    this.#change((container) => container.registry!.remove(name));
  }

  /** A bean's definition. A `BeanFactoryPostProcessor` may change it. */
  getBeanDefinition(name: string): RegisteredBeanDefinition {
    return this.#registry().view(name);
  }

  /** Adds a post-processor that is not a bean. Those added before start-up makes its own run ahead of them. */
  addBeanPostProcessor(processor: BeanPostProcessor): void {
    this.#registry();
    this.#change((container) => container.registry!.addPostProcessor(processor));
  }
}

/** Starts the application whose root is `root`. */
export async function createContext(root: Class, options?: ContextOptions): Promise<ApplicationContext> {
  if (!root) throw new TypeError(`createContext needs an @Application class, but got ${root}.`);
  const context = new Context(() => tableOf(root), options);
  await context.refresh();
  return context;
}
