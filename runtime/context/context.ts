import type { ApplicationContext } from "../application-context.js";
import type {
  MessageArguments,
  MessageLocale,
  MessageOptions,
  MessageSource,
} from "../config/messages/message-source.js";
import type { Resource } from "../config/resources/resource.js";
import type { Environment } from "../environment/environment.js";
import type { AttributesOf } from "../decorators/annotation.js";
import type { AnnotatedMethod } from "../features/annotated.js";
import type { BeanDefinition, RegisteredBeanDefinition } from "../features/bean-definition.js";
import type { BeanPostProcessor, ConfigurableListableBeanFactory } from "../features/post-processor-interfaces.js";
import type { Container } from "../core/container.js";
import { isSingleton, type Entry } from "../core/entry.js";
import { BeansError } from "../core/errors.js";
import { doGetBean } from "../core/get-bean.js";
import { close, refresh } from "../core/lifecycle.js";
import { NotTransformedError } from "../core/not-transformed.js";
import { fits } from "../core/registry.js";
import { runAsync, runSync } from "../core/step.js";
import type { Class, Definition, Feature, Listener, TypeKey, TypeToken } from "../core/table.js";
import { isAnnotatedAs } from "../decorators/stereotypes.js";
import { providerOf } from "../features/provider.js";
import { ContextStartedEvent, ContextStoppedEvent } from "./context-events.js";
import type { ApplicationListener, BeanScope, ObjectFactory, ObjectProvider } from "./interfaces.js";
import { dependencyFor, getByName } from "./lookups.js";
import { newContainer, type ContextOptions } from "./new-container.js";
import { publishEvent } from "./publishing.js";
import { shutdownHook } from "./shutdown-hook.js";

export type { ContextOptions };

/** For each context: its latest container, and the features that every container of it gets. */
const internals = /* @__PURE__ */ new WeakMap<Context, readonly [Container, Feature[]]>();

/** A context's container, as of its latest refresh. */
export function containerOf(context: Context): Container {
  return internals.get(context)![0];
}

/** Installs a feature now, and again on each later refresh. */
export function addFeature(context: Context, feature: Feature): void {
  const [container, features] = internals.get(context)!;
  features.push(feature);
  container.use(feature);
}

/** Changes the definitions: at once if the context is active, and otherwise in each refresh. It may give a promise. */
export function changeDefinitions(context: Context, change: (container: Container) => unknown): void {
  if (context.isActive()) return void change(containerOf(context));
  addFeature(context, (container) => {
    container.changes.push(change);
    container.on("register", () => change(container));
  });
}

/** A factory bean is listed once, under its product's name. */
const isListed = ({ definition }: Entry): boolean => !definition.inner && !definition.product;

let contextCount = 0;

type AnyAnnotation = (...args: never[]) => unknown;

/** Tables hold the attributes of the user's annotations only. */
function keyOfOwn(annotation: AnyAnnotation): TypeKey {
  if (!("parts" in annotation)) throw new TypeError("Only an annotation that annotation() made can be looked for.");
  const { key } = annotation as { key?: TypeKey };
  if (!key) throw new NotTransformedError("The annotation");
  return key;
}

/** The class behind `ApplicationContext`. Of the optional features, it has those that its table lists or it is given. */
export class Context {
  #container!: Container;
  #startupDate = 0;
  readonly #id: string;
  readonly #root: Class | undefined;
  readonly #features: Feature[];
  /** What `getBean` has found, by name or class, and by type key. */
  readonly #found = new Map<unknown, Entry>();
  readonly #foundByTypeKey = new Map<TypeKey, Entry>();

  constructor(root: Class | undefined, options: ContextOptions = {}, features: readonly Feature[] = []) {
    this.#root = root;
    this.#id = options.id ?? `${root?.name ?? "ApplicationContext"}-${++contextCount}`;
    this.#features = options.shutdownHook ? [...features, shutdownHook] : [...features];
    this.#createContainer(options);
  }

  #createContainer(options: ContextOptions): void {
    const parent = options.parent && containerOf(options.parent);
    const container = (this.#container = newContainer(this, this.#root, options, parent));
    internals.set(this, [container, this.#features]);
    container.onChange.push(() => {
      if (this.#found.size) this.#found.clear();
      if (this.#foundByTypeKey.size) this.#foundByTypeKey.clear();
    });
    container.on("configure", () => (this.#startupDate = Date.now()));
    for (const feature of this.#features) container.use(feature);
  }

  /** The profiles and settings. */
  get environment(): Environment {
    return this.#container.environment;
  }

  get parent(): ApplicationContext | undefined {
    return this.#container.options.parent;
  }

  /** The `id` option or, without it, a name such as `Shop-1`. */
  getId(): string {
    return this.#id;
  }

  /** When the latest refresh began, as `Date.now()` gives it. Before the first, 0. */
  getStartupDate(): number {
    return this.#startupDate;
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
      // Another call may have been waiting for the same close.
      if (this.#container === old) this.#createContainer(old.options);
    }
    return refresh(this.#container);
  }

  /** Stops and destroys the beans. If callbacks fail, the rest still run, and it rejects with an `AggregateError`. */
  close(): Promise<void> {
    return close(this.#container);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** For subclasses: runs when all definitions are registered, before any post-processor. A promise is awaited. */
  protected postProcessBeanFactory(_beanFactory: ConfigurableListableBeanFactory): unknown {
    return undefined;
  }

  /** For subclasses: runs when the post-processors exist, before the other singletons. A promise is awaited. */
  protected onRefresh(): unknown {
    return undefined;
  }

  /** For subclasses: runs when a context that had started has destroyed its singletons. A promise is awaited. */
  protected onClose(): unknown {
    return undefined;
  }

  /** Starts the `Lifecycle` beans that are not running. */
  async start(): Promise<void> {
    await runAsync(() => this.#container.assertActive().lifecycle?.start());
    return this.publishEvent(new ContextStartedEvent(this));
  }

  /** Stops the `Lifecycle` beans that are running. */
  async stop(): Promise<void> {
    await runAsync(() => this.#container.assertActive().lifecycle?.stop());
    return this.publishEvent(new ContextStoppedEvent(this));
  }

  /** Closes the context on SIGTERM and SIGINT. */
  registerShutdownHook(): void {
    addFeature(this, shutdownHook);
  }

  /** Calls the listeners in order, awaiting each, and then the parent context's. It rejects if one of them fails. */
  publishEvent<Event>(event: Event): Promise<void>;
  publishEvent(event: unknown, types?: readonly TypeKey[]): Promise<void> {
    return publishEvent(this.#container, event, types);
  }

  /** Adds a listener that is no bean. In compiled code, the type of its parameter selects its events. */
  addApplicationListener<Event>(listener: ApplicationListener<Event> | ((event: Event) => unknown)): void;
  addApplicationListener(
    listener: ApplicationListener<never> | ((event: never) => unknown),
    events?: Listener["events"],
  ): void {
    this.#feature("events");
    changeDefinitions(this, (container) => container.events?.add(listener, events));
  }

  /** Removes a listener that `addApplicationListener` added. */
  removeApplicationListener(listener: ApplicationListener<never> | ((event: never) => unknown)): void {
    changeDefinitions(this, (container) => container.events?.remove(listener));
  }

  /** A text from the `MessageSource` bean. It throws a `NoSuchMessageError` if there is none, and no default. */
  getMessage(code: string, args?: MessageArguments | null, locale?: MessageLocale | MessageOptions): string;
  getMessage(code: string, args: MessageArguments | null | undefined, fallback: string, locale: MessageLocale): string;
  getMessage(...args: unknown[]): string {
    const messages = this.#container.get<MessageSource>({ type: "weftly#MessageSource", name: "messageSource" });
    return messages.getMessage(...(args as [string]));
  }

  /** The resource at a location, from the `ResourceLoader` bean. It need not exist. */
  getResource(location: string): Resource {
    const wanted = { type: "weftly#ResourceLoader", name: "resourceLoader" };
    return this.#container.get<Pick<Context, "getResource">>(wanted).getResource(location);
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
    const entry = this.#found.get(key);
    if (entry !== undefined && args.length === 0) {
      if (entry.ready === true) return entry.bean;
      if (entry.createDirectly !== undefined) return entry.createDirectly();
    }
    return this.#getBeanSlowly(key, ...args);
  }

  #getBeanSlowly(key: unknown, ...args: unknown[]): unknown {
    const isToken = typeof key === "object" && args.length === 0;
    const entry = isToken ? this.#foundByTypeKey.get((key as TypeToken)?.type) : undefined;
    if (entry?.ready) return entry.bean;
    return entry?.createDirectly ? entry.createDirectly() : runSync(this.#lookUp(key, args));
  }

  /** The bean for the arguments of `getBean`, or a step that gives it. */
  #lookUp(key: unknown, args: unknown[]): unknown {
    const container = this.#container.assertActive();
    const dependency = dependencyFor(key);
    const { bean, type } = dependency;
    const resolvable = container.resolvableDependencies.get(type!);
    if (resolvable) return resolvable();
    const entry = container.select(dependency)!;
    if (type === undefined) this.#found.set(key, entry);
    else this.#foundByTypeKey.set(type, entry);
    return bean === undefined ? doGetBean(entry, undefined, args) : getByName(entry, bean, args);
  }

  /** Like `getBean`, for a lazy or prototype bean that has to be awaited. */
  getBeanAsync<T>(type: Class<T>, ...args: unknown[]): Promise<T>;
  getBeanAsync<T>(name: string, type: Class<T>): Promise<T>;
  getBeanAsync<T = unknown>(name: string, ...args: unknown[]): Promise<T>;
  getBeanAsync<T>(): Promise<T>;
  getBeanAsync(key?: unknown, ...args: unknown[]): Promise<unknown> {
    return runAsync(() => this.#lookUp(key, args));
  }

  /** Something that asks for beans of a class, or of the type argument, when it is called. */
  getBeanProvider<T>(type?: Class<T>): ObjectProvider<T> {
    return providerOf(this.#container, dependencyFor(type));
  }

  /** Whether this context or a parent has a bean of that name or alias. */
  containsBean(name: string): boolean {
    return !!this.#definitions().select({ bean: name, optional: true });
  }

  /** Whether this context itself has a bean of that name or alias. */
  containsLocalBean(name: string): boolean {
    const container = this.#definitions();
    return !!container.own(name) || container.implicitBeans.has(name);
  }

  /** Whether `getBeanDefinitionNames()` has the name. An alias does not count. */
  containsBeanDefinition(name: string): boolean {
    const entry = this.#definitions().entries.get(name);
    return !!entry && isListed(entry);
  }

  /** The container to read definitions from. Before `refresh()`, it has those that are under no condition. */
  #definitions(): Container {
    const { state, preview } = this.#container;
    return state === "new" && preview ? preview() : this.#container.assertActive();
  }

  #named(bean: string): Entry {
    return this.#container.assertActive().select({ bean })!;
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
    return fits(definition, dependencyFor(type), bean);
  }

  /** The named bean's class, if that is known without making the bean. */
  getType(name: string): Class | undefined {
    const { definition, bean } = this.#named(name);
    return (Object(bean) === bean && Object.getPrototypeOf(bean)?.constructor) || definition.type;
  }

  /** The bean's other names. Given an alias, its own name comes first. */
  getAliases(name: string): string[] {
    const { container, definition } = this.#definitions().find(name) ?? {};
    return definition
      ? [definition.name, ...container!.aliasesOf(definition.name)].filter((each) => each !== name)
      : [];
  }

  /** The names of this context's beans, in registration order. */
  getBeanDefinitionNames(): string[] {
    return [...this.#definitions().entries.values()].filter(isListed).map(({ definition }) => definition.name);
  }

  /** How many names `getBeanDefinitionNames()` has. */
  getBeanDefinitionCount(): number {
    return this.getBeanDefinitionNames().length;
  }

  /** The names of this context's beans of a class, or of the type argument. No bean is made. */
  getBeanNamesForType<T>(type?: Class<T>): string[] {
    return this.#container
      .assertActive()
      .ofType(dependencyFor(type))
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

  /** Each use of one of your annotations on a method of this context's beans. No bean is made. */
  getAnnotatedMethods<A extends AnyAnnotation>(annotation: A): AnnotatedMethod<AttributesOf<A>>[] {
    const key = keyOfOwn(annotation);
    const entries = this.getBeanDefinitionNames().map((name) => this.#named(name));
    return entries.flatMap((entry) => entry.definition.annotated?.onMethods(key, entry) ?? []) as [];
  }

  /** The attributes of one of your annotations on the bean's `@Bean` method, class or superclass. No bean is made. */
  findAnnotationOnBean<A extends AnyAnnotation>(name: string, annotation: A): AttributesOf<A> | undefined {
    return this.#named(name).definition.annotated?.onClass(keyOfOwn(annotation)) as AttributesOf<A> | undefined;
  }

  /** An optional feature's part of the container. The build adds the feature where it sees a call that needs it. */
  #feature<Name extends "registry" | "events" | "autowiring">(name: Name): NonNullable<Container[Name]> {
    const feature = this.#container[name];
    if (feature) return feature;
    throw new BeansError("For this method, use new ApplicationContext(Root) in place of createContext(Root).");
  }

  /** Makes an object of a class as a prototype would be made, without registering it. The context does not destroy it. */
  createBean<T>(type: Class<T>): T;
  createBean(...args: unknown[]): unknown {
    return this.#feature("autowiring").run("createBean", args);
  }

  /** Like `createBean`, where something has to be awaited. */
  createBeanAsync<T>(type: Class<T>): Promise<T>;
  createBeanAsync(...args: unknown[]): Promise<unknown> {
    return this.#feature("autowiring").runAsync("createBean", args);
  }

  /** Gives an object that was made elsewhere its advice, and injects its fields and setters. */
  autowireBean(bean: object): void;
  autowireBean(...args: unknown[]): void {
    this.#feature("autowiring").run("autowireBean", args);
  }

  /** Like `autowireBean`, where something has to be awaited. */
  autowireBeanAsync(bean: object): Promise<void>;
  autowireBeanAsync(...args: unknown[]): Promise<void> {
    return this.#feature("autowiring").runAsync("autowireBean", args);
  }

  /**
   * Gives an object that was made elsewhere its advice, and runs its `Aware` methods, the post-processors and its init
   * callbacks. Use the result in its place, as a post-processor may have wrapped it.
   */
  initializeBean<T extends object>(bean: T, beanName: string): T;
  initializeBean(...args: unknown[]): unknown {
    return this.#feature("autowiring").run("initializeBean", args);
  }

  /** Like `initializeBean`, where something has to be awaited. */
  initializeBeanAsync<T extends object>(bean: T, beanName: string): Promise<T>;
  initializeBeanAsync(...args: unknown[]): Promise<unknown> {
    return this.#feature("autowiring").runAsync("initializeBean", args);
  }

  /** Runs the destroy callbacks of an object that the context does not destroy, such as a prototype. */
  destroyBean(bean: object): Promise<void>;
  destroyBean(bean: object, compiled?: Partial<Definition>): Promise<void> {
    return this.#feature("autowiring").destroy(bean, compiled);
  }

  /** Has a value, which is no bean, injected wherever a class or the type argument is asked for without a qualifier. */
  registerResolvableDependency<T>(type: Class<T>, value: NoInfer<T> | ObjectFactory<NoInfer<T>>): void;
  registerResolvableDependency<T = never>(value: NoInfer<T> | ObjectFactory<NoInfer<T>>): void;
  registerResolvableDependency(...args: unknown[]): void {
    this.#feature("registry").registerResolvable(args);
  }

  /** Adds a finished object as a bean. It gets no injection or callbacks, and is not destroyed. */
  registerSingleton(name: string, bean: unknown): void;
  registerSingleton(name: string, value: unknown, compiled?: Partial<Definition>): void {
    changeDefinitions(this, (container) => container.register({ ...compiled, name, instance: { value } }));
  }

  /** Gives a bean another name. */
  registerAlias(name: string, alias: string): void {
    changeDefinitions(this, (container) => container.alias(name, alias));
  }

  /** Adds a custom scope. */
  registerScope(name: string, scope: BeanScope): void {
    changeDefinitions(this, (container) => container.scopes.set(name, scope));
  }

  /** Adds a bean: before `refresh()`, or from a registrar or a `BeanFactoryPostProcessor`. */
  registerBeanDefinition(name: string, definition: Class | BeanDefinition): void;
  registerBeanDefinition(name: string, definition: Class | BeanDefinition, compiled?: Partial<Definition>): void {
    this.#feature("registry").register(name, definition, compiled);
  }

  /** Removes a bean that has not been made. */
  removeBeanDefinition(name: string): void {
    this.#feature("registry").remove(name);
  }

  /** A bean's definition. Change it before `refresh()`, or in a `BeanFactoryPostProcessor`. */
  getBeanDefinition(name: string): RegisteredBeanDefinition {
    return this.#feature("registry").view(name);
  }

  /** Adds a post-processor that is not a bean. Those added before start-up makes its own run ahead of them. */
  addBeanPostProcessor(processor: BeanPostProcessor): void {
    this.#feature("registry").addPostProcessor(processor);
  }
}

/** Starts the application whose root is `root`. */
export async function createContext(root: Class, options?: ContextOptions): Promise<ApplicationContext> {
  if (!root) throw new TypeError(`createContext needs an @Application class, but got ${root}.`);
  const context = new Context(root, options);
  await context.refresh();
  return context;
}
