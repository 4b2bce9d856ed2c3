import type { ApplicationContext } from "../application-context.js";
import { createEnvironment, type Environment, type EnvironmentOptions } from "../environment/environment.js";
import type { BeanDefinition, RegisteredBeanDefinition } from "../features/bean-definition.js";
import type { BeanPostProcessor } from "../features/post-processor-interfaces.js";
import type { DefinitionRegistry } from "../features/registration.js";
import type { BufferingApplicationStartup } from "../features/startup-steps.js";
import { admission } from "./admission.js";
import { announcements } from "./announcements.js";
import { Container } from "./container.js";
import { ContextStartedEvent, ContextStoppedEvent } from "./context-events.js";
import { isListed, isSingleton, type Entry } from "./entry.js";
import { BeansError } from "./errors.js";
import type { BeanScope, ObjectProvider } from "./interfaces.js";
import { close, publish, start } from "./life.js";
import { LookupContext, lookUp, tableOf, wanted } from "./lookup-context.js";
import { NotTransformedError } from "./not-transformed.js";
import { providerOf } from "./provider.js";
import { fits } from "./registry.js";
import { shutdownHook } from "./shutdown-hook.js";
import { isAnnotatedAs } from "./stereotypes.js";
import { publishing } from "./publishing.js";
import { after, later } from "./step.js";
import type { Class, Definition, Feature, Table, TypeKey } from "./table.js";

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

/** The types under which a context injects itself. */
const CONTEXT_TYPES = ["ApplicationContext", "BeanFactory", "ApplicationEventPublisher"];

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

function newContainer(table: Table, options: ContextOptions): Container {
  return new Container(table, options, options.parent && containerOf(options.parent));
}

/** The class behind `ApplicationContext`. Of the optional features, it carries only those that its table lists. */
export class Context extends LookupContext {
  #container!: Container;
  readonly #table: () => Table;
  readonly #features: Feature[];

  /** `table` is called again on each refresh. */
  constructor(table: () => Table, options: ContextOptions = {}, features: readonly Feature[] = []) {
    const container = newContainer(table(), options);
    super(container);
    this.#table = table;
    this.#features = options.shutdownHook ? [...features, shutdownHook] : [...features];
    this.#adopt(container);
  }

  #adopt(container: Container): void {
    const { table, options, parent, builtIns } = container;
    this.moveTo((this.#container = container));
    insides.set(this, [container, this.#features]);
    container.context = this;
    container.environment = createEnvironment(options, parent?.environment);
    container.scopes = new Map(Object.entries(options.scopes ?? {}));
    for (const name of CONTEXT_TYPES) builtIns.set(`weftly#${name}`, () => ((container.reachable = true), this));
    builtIns.set("weftly#Environment", () => container.environment);
    options.applicationStartup?.[INSTALL](container);
    const features = [admission, announcements, ...(table.features ?? []), ...this.#features];
    for (const feature of features) container.use(feature);
  }

  /** The profiles and settings. */
  get environment(): Environment {
    return this.#container.environment;
  }

  get parent(): ApplicationContext | undefined {
    return this.#container.options.parent;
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
      if (this.#container === old) {
        this.#adopt(newContainer(this.#table(), old.options));
        this.#container.reachable = true;
      }
    }
    return start(this.#container);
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

  /** Like `getBean`, for a lazy or prototype bean that has to be awaited. */
  getBeanAsync<T>(type: Class<T>, ...args: unknown[]): Promise<T>;
  getBeanAsync<T>(name: string, type: Class<T>): Promise<T>;
  getBeanAsync<T = unknown>(name: string, ...args: unknown[]): Promise<T>;
  getBeanAsync<T>(): Promise<T>;
  getBeanAsync(key?: unknown, ...args: unknown[]): Promise<unknown> {
    return later(() => lookUp(this.#container, key, args));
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
      this.#named(name).definition.annotations?.some((own) => isAnnotatedAs(own, key)),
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
