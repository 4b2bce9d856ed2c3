// What linking decides: for each application, its beans, who gets which under each condition, and each method's chain.
// It is plain data. The interfaces named `...Kinds` and `...Facts` are open: an extension adds its own members to them.
import type { Advice, AnnotationRead, Aspect, Match, ParentDeclaration } from "../model/advice.js";
import type { AnnotationUse, Method, TypeDeclaration } from "../model/declarations.js";
import type { Call } from "../model/model.js";
import type { Place } from "../model/place.js";
import type { NamedType, TypeKey, TypeRef } from "../model/types.js";
import type { Decision } from "./decision.js";

/** The union of a table of kinds: `{ kind: "a", ... } | { kind: "b", ... }`. */
export type Variant<Kinds> = { [Kind in keyof Kinds]: { readonly kind: Kind } & Readonly<Kinds[Kind]> }[keyof Kinds];

/** The class that imports a selector or a registrar. Present only if that one takes it as a parameter. */
export type ImportingClass = Pick<TypeDeclaration, "key" | "name" | "annotations">;

export interface ConditionKinds {
  profile: { expressions: readonly string[] };
  property: { name: string; havingValue?: string; matchIfMissing: boolean };
  /** On a class, `shared` identifies it: all that the class brings in gets the same answer. */
  "missing-bean": { type?: TypeRef; name?: string; shared?: string };
  /** There is a bean of each type and of each name. */
  "on-bean": { label: string; types: readonly TypeRef[]; names: readonly string[] };
  /** The bean is reached in several ways, each with conditions of its own. */
  any: { options: readonly (readonly Condition[])[] };
  /** The user's `Condition` class decides. */
  custom: { label: string; class: TypeKey };
  /** An `ImportSelector` picks this class among those that it offers. */
  selected: {
    label: string;
    selector: TypeKey;
    class: TypeKey;
    offered: readonly TypeKey[];
    importedBy?: ImportingClass;
  };
  /** The running program registers the bean, or does not. The table has nothing to test. */
  registered: { label: string };
}

/** Something that must hold, when the context starts, for a bean to exist. */
export type Condition = Variant<ConditionKinds> & { readonly at: Place };

/** The chosen bean and the rule that chose it, or the beans in a tie: none, if nothing fits. */
export interface Choice {
  readonly chosen?: Bean;
  readonly by?: "only" | "qualifier" | "primary" | "fallback" | "type-argument" | "name";
  readonly tied: readonly Bean[];
}

/** A request for beans, with its answer. Read it with `targetsOf`. */
export interface Resolved {
  /** One bean, every bean that fits, or a value that is not a bean. */
  readonly kind: "one" | "many" | "value";
  /** Every bean that fits the type and the qualifier, whatever its conditions, and in parents too. */
  readonly candidates: readonly Bean[];
  /** For `one`: the candidate that the container will choose, under each condition. */
  readonly choice: Decision<Choice>;
}

export interface SupplyKinds {
  "by-type": { type: TypeKey; name?: string; qualifier?: string; optional?: boolean };
  /** Exactly this bean or, with `&`, its factory. */
  "by-name": { bean: string; name?: string; optional?: boolean };
  /** The bean of the slot's name if there is one, as `@Resource` prefers, and otherwise `of`. */
  "name-first": { of: Supply };
  /** `orElse` is a bean that is a whole collection, for when no element exists. */
  collection: { form: "list" | "set" | "map" | "record"; of: Supply; orElse?: Supply };
  provider: { of: Supply };
  "stand-in": { of: Supply; shape?: "array" | "function" };
  "or-null": { of: Supply };
}

/** How the container produces an injected value. */
export type Supply = Variant<SupplyKinds>;

/** One value that a bean is given. */
export interface Injection extends Resolved {
  /** The parameter's or field's name. */
  readonly name: string;
  readonly at: Place;
  /** It is looked up when it is used, not while the bean is made. */
  readonly deferred: boolean;
  /** The type that is looked up: for a collection or a provider, its element. */
  readonly wanted: TypeRef;
  readonly qualifier?: string;
  /** The qualifier is only the slot's name, as the type picks out nothing by itself. */
  readonly byName?: boolean;
  readonly optional: boolean;
  /** Every bean of the wanted type, with those that the qualifier or `autowireCandidate` rules out. */
  readonly fitting: readonly Bean[];
  readonly supply: Supply;
  /** The injections inside a value that is built from several. */
  readonly parts?: readonly Injection[];
  /** For a value: what the tools call it. */
  readonly description?: string;
  /** For a value that is written out as text: that text. */
  readonly text?: string;
  /** The extension whose own rule says when nothing meets it. */
  readonly checkedBy?: string;
}

/** Something that a bean needs while it is being made. */
export interface Need extends Resolved {
  readonly by: "constructor" | "property" | "dependsOn" | "factory" | "call";
  readonly name: string;
  readonly at: Place;
}

/** A `@Bean` method's call of another. */
export interface SiblingCall extends Resolved {
  readonly name: string;
  /** Every run of the method makes the call. */
  readonly sure: boolean;
}

/** A call such as `getBean`, as one application would answer it. */
export interface Lookup extends Resolved {
  readonly call: Call;
  readonly name?: string;
  readonly type?: TypeRef;
  /** How many constructor arguments the call passes. */
  readonly given: number;
  /** A bean whose class is known only at run time may fit too. */
  readonly isUncertain?: boolean;
}

/** A member that the container assigns or calls. */
export interface MemberRef {
  readonly name: string;
  /** The type that declares it. */
  readonly owner: TypeKey;
}

// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- only extensions have such kinds
export interface AssignmentKinds {}

export interface PropertyInjection {
  readonly member: MemberRef;
  /** A method is called with all of `values`. A field or accessor is assigned the only one. */
  readonly method: boolean;
  /** The method is left alone if any of its values is missing. */
  readonly optional?: boolean;
  readonly values: readonly Injection[];
  /** How it is set, if not by a plain assignment or call. */
  readonly assignment?: Variant<AssignmentKinds>;
}

export interface Listener {
  readonly member: MemberRef;
  readonly events: readonly TypeRef[];
  /** The decorator that made it a listener. Absent for `ApplicationListener`. */
  readonly use?: AnnotationUse;
  readonly order?: number;
  /** The keys of the events that it returns, if they are not all told by their class. */
  readonly returns?: readonly TypeKey[];
}

export interface ChainLink {
  /** Steps with the same `id` are the same advice. */
  readonly id: string;
  /** What messages call it, such as `@Transactional`. */
  readonly label: string;
  /** Lower is further out. Aspects' orders are safe integers. */
  readonly order: number;
  readonly at: Place;
}

export interface AdviceStep extends ChainLink {
  readonly kind: "advice";
  readonly aspect: Bean;
  readonly advice: Advice;
  readonly match: Match;
  /** The annotations that its pointcut looks for and the method has. */
  readonly selectedBy: readonly AnnotationRead[];
  /** The aspect's `getOrder()` can only be asked at run time. */
  readonly dynamicOrder: boolean;
  /** The aspect's class, if another bean can have its name, as under another profile. */
  readonly onlyIf?: TypeKey;
}

export interface StepKinds {
  /** A call of a `@Bean` method gives the shared bean. */
  "bean-method": { bean: string; async: boolean };
  lookup: { supply: Supply; async: boolean };
}

/** How `explain`, `report` and the editor show a step. Committed reports hold `kind` and `what`. */
export interface StepWords {
  /** Such as `transaction`. */
  readonly kind: string;
  /** Its settings. */
  readonly what: string;
  /** What it does after the method has run, if anything. */
  readonly afterwards?: string;
}

/** A step that Weftly's runtime carries out, as opposed to the user's advice. */
export type BuiltInStep = Variant<StepKinds> &
  ChainLink & {
    readonly words: StepWords;
    /** The annotation that asked for it. */
    readonly use?: AnnotationUse;
    /** As `holderOf` gives it for `use`. */
    readonly holder?: TypeKey;
    /** What must hold for it to run, and when that is. */
    readonly conditions?: readonly Condition[];
    readonly presence?: Decision<boolean>;
  };

/** One link of a chain. */
export type Step = AdviceStep | BuiltInStep;

/** One advised method of a bean. */
export interface Chain {
  readonly method: Method;
  readonly declaring: TypeDeclaration;
  /** Whether the method was rewritten in its class, or is replaced on the object. */
  readonly inPlace: boolean;
  /** Outermost first. For an overridden method, without the steps that already run around the override. */
  readonly steps: readonly Step[];
  /** For an overridden method that another method calls on `super`: all of its steps. */
  readonly direct?: readonly Step[];
}

/** The chains of a bean, if it is of one particular class. */
export interface Weave {
  readonly type: NamedType;
  /** The name of a symbol that only objects of that class have. Absent if the class is certain, or the last resort. */
  readonly when?: string;
  /** If it is for one choice of a base class at run time: that class. */
  readonly base?: TypeKey;
  readonly chains: readonly Chain[];
  /** The advised methods whose advice is left out when the container calls them to inject a value. */
  readonly setters?: readonly string[];
}

export type BeanOrigin =
  | { readonly kind: "class" }
  /** `owner` is absent for a static method. */
  | {
      readonly kind: "method";
      readonly owner?: Bean;
      readonly holder: NamedType;
      readonly declaring: NamedType;
      readonly method: Method;
    }
  | { readonly kind: "provided"; readonly optional: boolean }
  /** Defined elsewhere, as in a bean file. `description` is what the tools say of it. */
  | { readonly kind: "other"; readonly description: string };

// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- only extensions have such facts
export interface BeanFacts {}

/** Linking fills a bean in step by step. Later phases only read it. */
export interface Bean {
  name: string;
  aliases: string[];
  origin: BeanOrigin;
  at: Place;
  /** The root of the application that it belongs to. */
  root?: TypeKey;
  /** The type that it is declared as. */
  type: TypeRef;
  /** The class that it certainly is an object of, when the build knows. */
  exact?: NamedType;
  /** The project's abstract classes that it implements without extending them. */
  implements?: readonly TypeKey[];
  /** What it makes, if it is a `FactoryBean`. */
  product?: TypeRef;
  /** Its `getObject` returns a promise. */
  productIsAsync?: boolean;
  /** On the class, or on the factory method. */
  annotations: readonly AnnotationUse[];
  scope: string;
  /** Beans of other scopes are given a stand-in for it. */
  proxy?: boolean;
  /** It is registered at run time, by the call with this id. The table holds only its chains. */
  template?: string;
  /** For a registered bean that a function makes. */
  supplier?: { readonly async: boolean };
  /** It is only a pattern for other beans, and is never made. */
  abstract?: boolean;
  /** It is reached only by its name. */
  inner?: boolean;
  /** It is another bean under a second name, so it gets no injection or callbacks of its own. */
  bare?: boolean;
  /** `false` leaves its dispose symbol unused. */
  disposes?: false;
  /** Weftly defines it for its own use, so it counts as used. */
  infrastructure?: boolean;
  /** What an extension has the container do with it unasked, in words for the tools. It then counts as used. */
  roles?: string[];
  /** The other container that makes it, and that calls it in ways of its own. */
  madeBy?: string;
  lazy: boolean;
  primary: boolean;
  fallback: boolean;
  autowireCandidate: boolean;
  qualifiers: string[];
  order?: number;
  dependsOn: string[];
  /** Singletons that its code looks up. */
  uses: string[];
  calls: SiblingCall[];
  conditions: readonly Condition[];
  /** Whether its conditions hold and no other bean replaces it. */
  presence: Decision<boolean>;
  args: Injection[];
  properties: PropertyInjection[];
  /** What its methods look up when they are called. */
  lookups: Injection[];
  /** All that must exist before it is ready, in the order that the container asks. */
  needs: readonly Need[];
  init: MemberRef[];
  destroy: MemberRef[];
  listeners: Listener[];
  aspect?: Aspect;
  introductions: {
    readonly aspect: Bean;
    readonly declaration: ParentDeclaration;
    readonly members: readonly string[];
  }[];
  weaves: Weave[];
  productWeaves: Weave[];
  /** The types whose methods the bean, or its product, may have. */
  classes: TypeKey[];
  /** The keys that it fits, and that its product fits. */
  keys: Set<TypeKey>;
  productKeys: Set<TypeKey>;
  /** Those of the keys that it fits only because its own type arguments are left open. */
  genericKeys?: Set<TypeKey>;
  facts: Partial<BeanFacts>;
}

export interface FeatureKinds {
  /** One that the runtime exports ready-made, by default from `weftly/internal`. */
  exported: { name: string; from?: string };
  "annotated-methods": {
    /** The annotations that take effect. One that advice selects comes with the name of each such aspect. */
    inEffect: readonly (readonly [annotation: TypeKey, aspect?: string])[];
    /** Annotated classes that a bean is known to have no chains for. */
    unadvised: readonly (readonly [type: TypeKey, bean?: string])[];
    /** A call on an object without advice fails. */
    fails: boolean;
  };
  registrar: { class: TypeKey; conditions: readonly Condition[]; importedBy?: ImportingClass };
}

/** Something that an application's table adds to its container before any bean is made. */
export type Feature = Variant<FeatureKinds>;

// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- only extensions have such facts
export interface ApplicationFacts {}

export interface Application {
  readonly root: TypeDeclaration;
  readonly parent?: Application;
  /** Its root stands in a test file. */
  readonly isTest: boolean;
  /** In registration order. */
  readonly beans: readonly Bean[];
  /** Its own beans, by name and by alias. */
  readonly byName: ReadonlyMap<string, readonly Bean[]>;
  /** For each bean, a parent's too: the beans of this application that may need it while they are made. */
  readonly users: Map<Bean, Bean[]>;
  /** Every lookup in the project whose target the build can see. */
  readonly lookups: Lookup[];
  readonly features: Feature[];
  /** As the root declares them. */
  readonly options: { readonly allowBeanDefinitionOverriding?: boolean; readonly allowCircularReferences?: boolean };
  /** The root, or some call that starts it, allows this. */
  readonly allowsOverriding: boolean;
  readonly allowsCycles: boolean;
  /** Declared on the root, or spelled out where a context is made. */
  readonly profileSets: readonly (readonly string[])[];
  /** A context of it may hold beans that the build does not know. */
  readonly isOpen: boolean;
  readonly facts: Partial<ApplicationFacts>;
}

export interface ArgumentKinds {
  /** The key of an annotation, or those of an event. */
  keys: { keys: TypeKey | readonly TypeKey[] };
  /** The types of event that a listener takes. */
  events: { events: readonly TypeRef[] };
  /** It stands for a type argument. */
  "type-token": { type: TypeKey };
}

/** An argument that the build adds to a call. */
export type Argument = Variant<ArgumentKinds>;

/** What the build does to one call. */
export interface CallRewrite {
  readonly call: Call;
  /** Goes before the written arguments. */
  readonly prepend?: Argument;
  /** Goes after them. */
  readonly append?: Argument;
  /** The argument at this index is a class: it becomes a `TypeToken` with this key. `alone` leaves the class out. */
  readonly token?: { readonly index: number; readonly type: TypeKey; readonly alone?: boolean };
  /** The type that the call looks up, so that every table says which beans fit it. */
  readonly wanted?: TypeRef;
  /** The bean that the call registers. Its row goes after all other arguments. */
  readonly registers?: Bean;
  /** The beans that the running program may make of the classes that the call offers. A list of their rows goes last. */
  readonly offers?: readonly Bean[];
}

// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- only extensions have such facts
export interface GraphFacts {}

export interface Graph {
  readonly applications: readonly Application[];
  /** The beans of all of them. */
  readonly beans: readonly Bean[];
  readonly rewrites: CallRewrite[];
  /** The paths of the files that hold tests. */
  readonly testFiles: ReadonlySet<string>;
  /** By class and name: the methods that must say so when they run without advice, with the annotations that they miss. */
  readonly annotatedMethods: Map<TypeKey, ReadonlyMap<string, readonly AnnotationUse[]>>;
  /** The running program may wrap beans, pool them or read their annotations in ways that the build cannot see. */
  advisesAtRunTime: boolean;
  readonly facts: Partial<GraphFacts>;
}
