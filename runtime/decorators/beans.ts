import type { BeanScope } from "../context/interfaces.js";
import type { Class } from "../core/table.js";
import { classMarker, decorator, marker, type Decorator, type Marker } from "./decorator.js";

/** Options of `@Application`. */
export interface ApplicationOptions {
  /** The sets of profiles that the application is run with. The build proves the wiring under each. */
  profiles?: readonly (string | readonly string[])[];
  /** The root of the context that will be this one's parent. Its beans count in the proof. */
  parent?: Class;
  /** Lets a later definition replace an earlier one of the same name. Off by default. */
  allowBeanDefinitionOverriding?: boolean;
  /** Lets beans depend on each other through fields and setters. On by default. */
  allowCircularReferences?: boolean;
}

/** Selects classes in a scan: by annotation, supertype, a regular expression on the full name, or a type pattern. */
export type ScanFilter =
  | { annotation: (...args: never[]) => unknown }
  | { assignableTo: Class }
  | { regex: string | RegExp }
  | { pattern: string };

/** Options of `@ComponentScan`. */
export interface ComponentScanOptions {
  /** Folders (`"./orders"`), packages as pointcuts write them (`"shop.orders"`), or libraries built with Weftly. */
  basePackages?: string | readonly string[];
  /** The same as `basePackages`. */
  value?: string | readonly string[];
  /** Classes that these select are beans even without `@Component`. */
  includeFilters?: readonly ScanFilter[];
  excludeFilters?: readonly ScanFilter[];
  /** `false` leaves out components that no include filter selects. */
  useDefaultFilters?: boolean;
}

/** Options of `@Bean`. */
export interface BeanOptions {
  /** The bean's name, then its aliases. The method's name by default. */
  name?: string | readonly string[];
  /** The same as `name`. */
  value?: string | readonly string[];
  initMethod?: string;
  /** Runs when the bean is destroyed, in place of its dispose symbol. With `""`, neither does. */
  destroyMethod?: string;
  /** `false` keeps the bean out of injection by type. */
  autowireCandidate?: boolean;
  /** Annotates the bean as if on its class: `[Transactional()]`. On the method, that would cover only the factory's call. */
  annotate?: readonly (Decorator | Marker<never>)[];
}

type Name = string | readonly string[];
type Names = [name?: Name | { name: Name } | { value: Name }];

/** Marks the root of an application. Its beans are the components in its folder and below, and what they import. */
export const Application = /* @__PURE__ */ marker<[options?: ApplicationOptions]>("Application");
/** Says where to look for components. On a root, it replaces the scan of the root's own folder. */
export const ComponentScan =
  /* @__PURE__ */ marker<[where?: string | readonly string[] | ComponentScanOptions]>("ComponentScan");
/** Makes a class a bean, optionally with a name and aliases. `OrderService` is `orderService` by default. */
export const Component = /* @__PURE__ */ marker<Names>("Component");
/** A `@Component` that holds business logic. */
export const Service = /* @__PURE__ */ marker<Names>("Service");
/** A `@Component` that stores data. */
export const Repository = /* @__PURE__ */ marker<Names>("Repository");
/** A `@Component` that takes requests. */
export const Controller = /* @__PURE__ */ marker<Names>("Controller");
/** A `@Component` whose job is to hold `@Bean` methods. */
export const Configuration = /* @__PURE__ */ marker<Names>("Configuration");
/** Makes a method's result a bean. Its parameters are injected, and a promise is awaited. */
export const Bean = /* @__PURE__ */ marker<[options?: string | readonly string[] | BeanOptions]>("Bean");
/** Adds classes as beans, wherever they are. It also takes an `ImportSelector` or a registrar. */
export const Import = /* @__PURE__ */ decorator<[Class, ...Class[]] | [readonly Class[]]>("Import");
/** On a field of a root: declares a bean of that name and type that arrives at run time. */
export const Provided = /* @__PURE__ */ marker<[name?: string]>("Provided");

/** Prefers this bean when several fit. */
export const Primary = /* @__PURE__ */ marker("Primary");
/** Chooses this bean only when no other fits. */
export const Fallback = /* @__PURE__ */ marker("Fallback");
/** On a bean: makes it on first use. On an injection point: injects a stand-in that finds the bean on first use. */
export const Lazy = /* @__PURE__ */ marker<[lazy?: boolean]>("Lazy");
/** Makes the named beans before this one, and destroys them after it. */
export const DependsOn = /* @__PURE__ */ decorator<[string, ...string[]] | [readonly string[]]>("DependsOn");
/**
 * Sets how long a bean lives: `"singleton"`, `"prototype"` or the name of a custom scope. Beans of other scopes
 * get a stand-in for a custom-scoped bean, which finds the current instance on each use, unless `proxy` is `false`.
 */
export const Scope =
  /* @__PURE__ */ decorator<[name: "singleton" | "prototype" | (string & {}), options?: { proxy?: boolean }]>("Scope");
/** The object behind a custom scope. */
export type Scope = BeanScope;
/** Ranks a bean in collections, an aspect in chains, or a listener. Lower comes first, and is further out. */
export const Order = /* @__PURE__ */ decorator<[order: number]>("Order");

/** Injects a field, an accessor, or the parameters of a method. Constructors need no mark. */
export const Autowired = /* @__PURE__ */ marker<[options?: { required?: boolean }]>("Autowired");
/** On a bean: gives it a qualifier. On an injection point: keeps the beans with that qualifier or name. */
export const Qualifier = /* @__PURE__ */ decorator<[name: string]>("Qualifier");
/** Injects a field or setter by name. Without one, it tries the member's own name and then its type. */
export const Resource = /* @__PURE__ */ marker<[name?: string | { name: string }]>("Resource");
/** Replaces a method with a lookup of its return type, or of the named bean. Arguments go to a prototype. */
export const Lookup = /* @__PURE__ */ marker<[name?: string]>("Lookup");
/** Injects a setting, such as `"${server.port:8080}"`, converted to the declared type. */
export const Value = /* @__PURE__ */ decorator<[expression: string]>("Value");

/** Runs a method once the bean's dependencies are injected. A promise is awaited. */
export const PostConstruct = /* @__PURE__ */ marker("PostConstruct");
/** Runs a method when the bean is destroyed. A promise is awaited. */
export const PreDestroy = /* @__PURE__ */ marker("PreDestroy");
/** Calls a method with each event that fits its parameter's type, or one of `classes`. */
export const EventListener =
  /* @__PURE__ */ classMarker<[options?: readonly Class[] | { classes?: Class | readonly Class[] }]>("EventListener");

/** `@Qualifier` as a type, for parameters under standard decorators: `Qualified<Pool, "reporting">`. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- the build reads it
export type Qualified<T, Name extends string> = T;
/** `@Value` as a type, for parameters under standard decorators: `Configured<number, "${server.port:8080}">`. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- the build reads it
export type Configured<T, Expression extends string> = T;
/** `@Lazy` as a type, for parameters under standard decorators. */
export type Lazy<T> = T;
