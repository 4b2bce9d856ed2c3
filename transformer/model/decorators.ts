import type { Target } from "./model.js";

/** What the build knows about one of Weftly's decorators. */
export interface DecoratorRule {
  /** Where it can take effect. */
  readonly on: readonly Target[];
  /** Its arguments may be any expressions, which the running program evaluates. Otherwise the build must know them. */
  readonly runTimeArguments?: boolean;
  /** It gives the method that it marks a chain. */
  readonly weaves?: boolean;
}

const CLASS: DecoratorRule = { on: ["class"] };
const METHOD: DecoratorRule = { on: ["method"] };
const CALLBACK: DecoratorRule = { on: ["method", "function-field"] };
const BEAN: DecoratorRule = { on: ["class", "method", "static method"] };
const SLOT: readonly Target[] = ["field", "function-field", "setter", "method", "parameter"];
const RULE: DecoratorRule = { on: ["class", "field", "static field"] };
const WRAPS: DecoratorRule = { on: ["class", "method", "function-field"], runTimeArguments: true, weaves: true };

/** Weftly's decorators, by name. A new one gets a line here. */
export const DECORATORS: Readonly<Record<string, DecoratorRule>> = {
  Application: CLASS,
  ComponentScan: CLASS,
  Component: CLASS,
  Service: CLASS,
  Repository: CLASS,
  Controller: CLASS,
  Configuration: CLASS,
  Import: CLASS,
  ImportResource: CLASS,
  Bean: { on: ["method", "static method"], weaves: true },
  Provided: { on: ["field"] },
  Primary: { on: [...BEAN.on, "field"] },
  Fallback: { on: [...BEAN.on, "field"] },
  DependsOn: BEAN,
  Scope: BEAN,
  RequestScope: BEAN,
  SessionScope: BEAN,
  Order: { on: [...BEAN.on, "function-field"] },
  Lazy: { on: [...BEAN.on, ...SLOT] },
  Qualifier: { on: [...BEAN.on, ...SLOT] },
  Autowired: { on: SLOT },
  Resource: { on: SLOT },
  Value: { on: SLOT },
  Lookup: { on: ["method"], weaves: true },
  PostConstruct: CALLBACK,
  PreDestroy: CALLBACK,
  EventListener: CALLBACK,

  Profile: BEAN,
  Conditional: BEAN,
  ConditionalOnProperty: BEAN,
  ConditionalOnMissingBean: BEAN,

  PropertySource: CLASS,
  RequiredProperties: CLASS,
  ConfigurationProperties: BEAN,

  Aspect: CLASS,
  Pointcut: { on: ["method", "static method"] },
  Around: METHOD,
  Before: METHOD,
  After: METHOD,
  AfterReturning: METHOD,
  AfterThrowing: METHOD,
  Advisor: BEAN,
  DeclareParents: { on: ["field", "static field"] },
  DeclareError: RULE,
  DeclareWarning: RULE,

  Transactional: WRAPS,
  Retryable: WRAPS,
  TransactionalEventListener: CALLBACK,
  EnableTransactionManagement: CLASS,
};

/** The decorators that make a class a bean when a scan finds it. */
export const STEREOTYPES = [
  "Component",
  "Service",
  "Repository",
  "Controller",
  "Configuration",
  "ConfigurationProperties",
  "Aspect",
  "Advisor",
];

export const ADVICE = ["Around", "Before", "After", "AfterReturning", "AfterThrowing"];
