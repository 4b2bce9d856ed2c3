// Interfaces that beans implement or inject. They are nominal: a bean must say `implements`.
import type { ApplicationContext } from "../application-context.js";
import type { AttributesOf } from "../decorators/annotation.js";
import type { Environment } from "../environment/environment.js";
import type { Class } from "../core/table.js";

/** Asks for a bean each time it is called. Inject it to get prototypes or scoped beans on demand. */
export interface ObjectFactory<T> {
  getObject(): T;
}

/** Asks for beans of a type when it is called, and copes with none or several. Iterating gives all, in order. */
export interface ObjectProvider<T> extends ObjectFactory<T>, Iterable<T> {
  /** `args` take the first places among a prototype's constructor arguments. */
  getObject(...args: unknown[]): T;
  /** For a lazy or prototype bean that has to be awaited. */
  getObjectAsync(...args: unknown[]): Promise<T>;
  /** The bean, if there is one. It throws if there are several. */
  getIfAvailable(): T | undefined;
  getIfAvailable(fallback: () => T): T;
  /** The bean, if exactly one can be chosen. */
  getIfUnique(): T | undefined;
  getIfUnique(fallback: () => T): T;
  /** All beans of the type, in order. */
  toArray(): T[];
}

/** The part of a context that looks beans up. */
type BeanLookup =
  | "getBean"
  | "getBeanAsync"
  | "getBeanProvider"
  | "containsBean"
  | "containsBeanDefinition"
  | "getBeanDefinitionCount"
  | "isSingleton"
  | "isPrototype"
  | "isTypeMatch"
  | "getType"
  | "getAliases"
  | "getBeanDefinitionNames"
  | "getBeanNamesForType"
  | "getBeansOfType"
  | "getBeansWithAnnotation"
  | "getAnnotatedMethods"
  | "findAnnotationOnBean";

/** Looks beans up. Any bean can inject it. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an interface, so that it has a key of its own
export interface BeanFactory extends Pick<ApplicationContext, BeanLookup> {}

/** Publishes events to `@EventListener` methods. Any bean can inject it. */
export interface ApplicationEventPublisher {
  /** Calls the listeners in order, awaiting each, and then the parent context's. It rejects if one of them fails. */
  publishEvent<Event>(event: Event): Promise<void>;
}

/** A bean that takes events of one type, like an `@EventListener` method. */
export interface ApplicationListener<Event> {
  onApplicationEvent(event: Event): unknown;
}

/** Ranks a bean at run time, in place of `@Order`. Lower comes first. */
export interface Ordered {
  getOrder(): number;
}

/** Ranks a bean ahead of all that are merely `Ordered`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- a marker
export interface PriorityOrdered extends Ordered {}

/** A bean that is called after injection and `@PostConstruct`. A promise is awaited. */
export interface InitializingBean {
  afterPropertiesSet(): unknown;
}

/** A bean that is called when it is destroyed, after `@PreDestroy`. A promise is awaited. */
export interface DisposableBean {
  destroy(): unknown;
}

/** A singleton that is called once all eager singletons exist. A promise is awaited. */
export interface SmartInitializingSingleton {
  afterSingletonsInstantiated(): unknown;
}

/** A singleton that `context.start()` starts, and that `stop()` and `close()` stop. Promises are awaited. */
export interface Lifecycle {
  start(): unknown;
  stop(): unknown;
  /** Without it, the bean counts as running between the context's calls of `start` and `stop`. */
  isRunning?(): boolean;
}

/** A `Lifecycle` that starts with the context, in a phase. */
export interface SmartLifecycle extends Lifecycle {
  /** `true` by default. */
  isAutoStartup?(): boolean;
  /** Lower phases start first and stop last. By default, the bean starts last. */
  getPhase?(): number;
}

/** A bean that is told its name, after injection. */
export interface BeanNameAware {
  setBeanName(name: string): void;
}

/** A bean that is given its factory, after injection. */
export interface BeanFactoryAware {
  setBeanFactory(beanFactory: BeanFactory): void;
}

/** A bean that is given the environment, after injection. */
export interface EnvironmentAware {
  setEnvironment(environment: Environment): void;
}

/** Replaces the placeholders in a text. */
export interface StringValueResolver {
  /** It throws if a `${key}` with no default is not set. */
  resolveStringValue(text: string): string;
}

/** A bean that is given what resolves placeholders as `@Value` does, after injection. */
export interface EmbeddedValueResolverAware {
  setEmbeddedValueResolver(resolver: StringValueResolver): void;
}

/** A bean that is given the event publisher, after injection. */
export interface ApplicationEventPublisherAware {
  setApplicationEventPublisher(publisher: ApplicationEventPublisher): void;
}

/** A bean that is given its context, after injection. */
export interface ApplicationContextAware {
  setApplicationContext(context: ApplicationContext): void;
}

/** A bean that stands for the object that it makes. Its name gives the product, and `&name` the factory. */
export interface FactoryBean<T> {
  getObject(): T | Promise<T>;
  /** The product's class, where the type argument does not say it. */
  getObjectType?(): Class | undefined;
  /** Whether one product is shared. `true` by default. */
  isSingleton?(): boolean;
  /** Whether the product is made at start-up. By default, only if `getObject` is asynchronous. */
  isEagerInit?(): boolean;
}

/** Keeps the beans of a custom scope, such as one set for each queue job. */
export interface BeanScope {
  /** What the current scope holds under `name`. If nothing, keeps and returns what `create` gives. */
  get(name: string, create: () => unknown): unknown;
  /** Drops what the current scope holds under `name`, and its destruction callback. */
  remove(name: string): unknown;
  /** Call and await `callback` when the current scope ends. Going last to first destroys dependents first. */
  registerDestructionCallback(name: string, callback: () => Promise<void>): void;
}

/** What a `Condition` or an `ImportSelector` can see. */
export interface ConditionContext {
  readonly environment: Environment;
  /** Whether a bean of that name has been registered so far. */
  containsBean(name: string): boolean;
}

/** Decides for `@Conditional`. It is made with `new` and no arguments. */
export interface Condition {
  matches(context: ConditionContext, bean: { readonly name: string; readonly type?: Class }): boolean;
}

/** The class whose `@Import` names a selector or a registrar. The `@Import` may be part of an annotation of your own. */
export interface AnnotationMetadata {
  readonly className: string;
  /** Whether the class carries the annotation, itself or as a part of another. */
  isAnnotated(annotation: (...args: never[]) => unknown): boolean;
  /** The attributes that the class gives to an annotation of your own, or `undefined` if it does not carry it. */
  getAnnotationAttributes<A extends (...args: never[]) => unknown>(annotation: A): AttributesOf<A> | undefined;
}

/** For `@Import`: picks, at start-up, among the classes that `selectImports` names. */
export interface ImportSelector {
  selectImports(context: ConditionContext, importingClass: AnnotationMetadata): readonly Class[];
}
