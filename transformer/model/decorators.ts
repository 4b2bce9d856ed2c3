import type { AnnotationUse } from "./declarations.js";
import type { Target } from "./model.js";
import type { TypeIndex } from "./type-index.js";
import { stringOf } from "./values.js";

/** What the build knows about one of Weftly's decorators. */
export interface DecoratorRule {
  /** Where it can take effect. */
  readonly on: readonly Target[];
  /** Its arguments may be any expressions, which the running program evaluates. Otherwise the build must know them. */
  readonly runTimeArguments?: boolean;
  /** It gives the method that it marks a chain. */
  readonly weaves?: boolean;
  /** On a `@Bean` method it is meant for the call that makes the bean, as a retry is. */
  readonly suitsFactories?: boolean;
  /** It makes its class a bean when a scan finds it, its method an event listener, or its member an injection point. */
  readonly makes?: "bean" | "listener" | "injection";
  /** For a listener: how many arguments it is given after the event. */
  readonly argumentsAfterEvent?: number;
  /** It is short for `@Scope` with this name. */
  readonly scope?: string;
}

/** Weftly's decorators: the container's own, and those of the extensions. */
export interface Decorators {
  readonly rules: Readonly<Record<string, DecoratorRule>>;
  /** The names of those that make a bean, a listener or an injection point, and of those that set a scope. */
  readonly stereotypes: readonly string[];
  readonly listeners: readonly string[];
  readonly injectors: readonly string[];
  readonly scopes: readonly string[];
}

export const CLASS: DecoratorRule = { on: ["class"] };
const METHOD: DecoratorRule = { on: ["method"] };
export const CALLBACK: DecoratorRule = { on: ["method", "function-field"] };
export const BEAN: DecoratorRule = { on: ["class", "method", "static method"] };
export const SLOT: readonly Target[] = ["field", "function-field", "setter", "method", "parameter"];
const COMPONENT: DecoratorRule = { ...CLASS, makes: "bean" };
const INJECTS: DecoratorRule = { on: SLOT, makes: "injection" };
const RULE: DecoratorRule = { on: ["class", "field", "static field"] };
/** It gives a method, or each public one of a class, a step in its chain. */
export const WRAPS: DecoratorRule = { on: ["class", "method", "function-field"], runTimeArguments: true, weaves: true };

const CONTAINER_DECORATORS: Readonly<Record<string, DecoratorRule>> = {
  Application: CLASS,
  ComponentScan: CLASS,
  Component: COMPONENT,
  Service: COMPONENT,
  Repository: COMPONENT,
  Controller: COMPONENT,
  Configuration: COMPONENT,
  Import: CLASS,
  Bean: { on: ["method", "static method"], weaves: true },
  Provided: { on: ["field"] },
  Primary: { on: [...BEAN.on, "field"] },
  Fallback: { on: [...BEAN.on, "field"] },
  DependsOn: BEAN,
  Scope: BEAN,
  Order: { on: [...BEAN.on, "function-field"] },
  Lazy: { on: [...BEAN.on, ...SLOT] },
  Qualifier: { on: [...BEAN.on, ...SLOT] },
  Autowired: INJECTS,
  Resource: INJECTS,
  Lookup: { on: ["method"], weaves: true },
  PostConstruct: CALLBACK,
  PreDestroy: CALLBACK,
  EventListener: { ...CALLBACK, makes: "listener" },

  Profile: BEAN,
  Conditional: BEAN,
  ConditionalOnProperty: BEAN,
  ConditionalOnBean: BEAN,
  ConditionalOnMissingBean: BEAN,

  // It is only ever a part of an annotation.
  Inherited: { on: [] },
  Aspect: COMPONENT,
  Pointcut: { on: ["method", "static method"] },
  Around: METHOD,
  Before: METHOD,
  After: METHOD,
  AfterReturning: METHOD,
  AfterThrowing: METHOD,
  Advisor: { ...BEAN, makes: "bean" },
  DeclareParents: { on: ["field", "static field"] },
  DeclareError: RULE,
  DeclareWarning: RULE,
};

export function decoratorsWith(added: readonly Decorators["rules"][]): Decorators {
  const rules: Decorators["rules"] = Object.assign({}, CONTAINER_DECORATORS, ...added);
  const names = (test: (rule: DecoratorRule) => unknown): string[] =>
    Object.keys(rules).filter((name) => test(rules[name]!));
  return {
    rules,
    stereotypes: names(({ makes }) => makes === "bean"),
    listeners: names(({ makes }) => makes === "listener"),
    injectors: names(({ makes }) => makes === "injection"),
    scopes: ["Scope", ...names(({ scope }) => scope)],
  };
}

/** Whether a use is of one of Weftly's decorators that add a step to a method's chain, as `@Transactional` does. */
export function wrapsMethods({ rules }: Decorators, { origin, name }: AnnotationUse): boolean {
  return origin === "weftly" && !!rules[name]?.weaves && !!rules[name].runTimeArguments;
}

function keysInUse(types: TypeIndex): ReadonlySet<string> {
  const classes = [...types.all()].filter(({ kind }) => kind === "class");
  const uses = classes
    .flatMap((type) => [type, ...(type.members?.methods ?? [])])
    .flatMap(({ annotations }) => annotations);
  return new Set([...uses, ...uses.flatMap(({ annotates }) => annotates ?? [])].map(({ key }) => key));
}

/** Whether a class, a method or a `@Bean` method's result has one of these decorators, in the project or in a library. */
export function isInUse(types: TypeIndex, ...names: string[]): boolean {
  return names.some((name) => types.derived(keysInUse).has(`weftly#${name}`));
}

/** The scope that a use of one of `Decorators.scopes` names. */
export function scopeNameOf({ rules }: Decorators, { name, args }: AnnotationUse): string | undefined {
  return rules[name]?.scope ?? stringOf(args[0]);
}

/** The stereotypes whose argument is the bean's name. */
export const NAMING_STEREOTYPES = ["Component", "Service", "Repository", "Controller", "Configuration", "Aspect"];

export const ADVICE = ["Around", "Before", "After", "AfterReturning", "AfterThrowing"];
