// What the tools say of an application. It is plain JSON: `--json` prints it, and the graph's page reads it.

/** One step of a method's chain. */
export interface StepView {
  /** An advice kind such as `around`, or that of a built-in step, such as `transaction`. */
  readonly kind: string;
  /** The advice method, or the step's settings. */
  readonly what: string;
  /** What a built-in step does after the method has run, if anything. */
  readonly afterwards?: string;
  /** The id of the aspect's bean. */
  readonly aspect?: string;
  readonly pointcut?: string;
  /** What limits the step, such as a profile or a test of each call's arguments. */
  readonly notes: readonly string[];
  readonly at: string;
}

export interface MethodView {
  /** `OrderService.place`, after the type that holds the body. */
  readonly method: string;
  /** Set when the chain is not simply that of the bean's method: the class that a factory must return, or `super`. */
  readonly variant?: string;
  /** Outermost first. */
  readonly steps: readonly StepView[];
  readonly at: string;
}

export interface BeanLink {
  readonly id: string;
  readonly name: string;
}

/** What an injection comes to under some conditions. */
export interface OutcomeView {
  readonly beans: readonly BeanLink[];
  readonly why: string;
  /** Absent if it always holds. */
  readonly when?: string;
}

export interface InjectionView {
  readonly name: string;
  readonly by: "constructor" | "property" | "lookup" | "dependsOn" | "factory" | "call";
  readonly type?: string;
  /** It is looked up when used, not while the bean is made. */
  readonly deferred: boolean;
  readonly outcomes: readonly OutcomeView[];
  readonly at: string;
}

/** A bean that is given another, or a call that looks it up. */
export interface UseView {
  readonly bean?: BeanLink;
  readonly through: string;
  readonly when?: string;
  readonly at: string;
}

export interface BeanView extends BeanLink {
  readonly application: string;
  readonly aliases: readonly string[];
  readonly type: string;
  /** How it is defined. */
  readonly origin: string;
  /** The library or the package (in a pointcut's sense) that it is defined in. */
  readonly group: string;
  readonly scope: string;
  /** Such as `primary`, `lazy` and `qualifier "fast"`. */
  readonly traits: readonly string[];
  /** All must hold for it to exist. */
  readonly conditions: readonly string[];
  /** What the container does with it unasked, such as `aspect` or `listener`. */
  readonly roles: readonly string[];
  readonly gets: readonly InjectionView[];
  readonly usedBy: readonly UseView[];
  readonly methods: readonly MethodView[];
  /** The interfaces that aspects add to it. */
  readonly introductions: readonly string[];
  /** For an aspect: the methods that it advises. */
  readonly advises: readonly { readonly bean: BeanLink; readonly method: string }[];
  /** The beans that it gets which, directly or not, need it in turn. */
  readonly cycle: readonly BeanLink[];
  readonly unused: boolean;
  readonly at: string;
}

export interface ApplicationView {
  readonly name: string;
  readonly parent?: string;
  /** Set when the view holds only what exists under these profiles. */
  readonly profiles?: readonly string[];
  readonly beans: readonly BeanView[];
  readonly at: string;
}
