// What linking decides: for each application, its beans, who gets which, and each method's chain.
import type { Advice, Aspect, Match, ParentDeclaration } from "../model/advice.js";
import type { Code, CodeObject } from "../lower/code.js";
import type { AnnotationUse, Method, TypeDeclaration } from "../model/declarations.js";
import type { Call } from "../model/model.js";
import type { Place } from "../model/place.js";
import type { NamedType, TypeKey, TypeRef } from "../model/types.js";

/** Something that must hold, when the context starts, for a bean to exist. */
export type Condition = { readonly guard: Code; readonly at: Place } & (
  | { readonly kind: "profile"; readonly expressions: readonly string[] }
  | {
      readonly kind: "property";
      readonly name: string;
      readonly havingValue?: string;
      readonly matchIfMissing: boolean;
    }
  /** On a class, `shared` identifies it: all that the class brings in gets the same answer. */
  | { readonly kind: "missing-bean"; readonly type?: TypeRef; readonly name?: string; readonly shared?: string }
  /** The bean is reached in several ways, each with conditions of its own. */
  | { readonly kind: "any"; readonly options: readonly (readonly Condition[])[] }
  /** Only run time can tell. */
  | { readonly kind: "opaque"; readonly label: string }
);

/** One value that a bean is given. */
export interface Injection {
  /** The parameter's or field's name. */
  readonly name: string;
  readonly at: Place;
  /** `one` and `many` are looked up while the bean is made, `deferred` later. `other` is not a bean at all. */
  readonly kind: "one" | "many" | "deferred" | "other";
  /** The type that is looked up: for a collection or a provider, its element. */
  readonly wanted: TypeRef;
  readonly qualifier?: string;
  /** The qualifier is only the slot's name, as the type picks out nothing by itself. */
  readonly byName?: boolean;
  readonly optional: boolean;
  /** Every bean that fits the type and the qualifier, whatever its conditions, and in parents too. */
  readonly candidates: readonly Bean[];
  /** The `Dependency` for the table. */
  readonly code: Code;
  /** The injections inside a value that is built from several. */
  readonly parts?: readonly Injection[];
}

/** A member that the container assigns or calls. */
export interface MemberRef {
  readonly name: string;
  /** The type that declares it. */
  readonly owner: TypeKey;
}

export interface PropertyInjection {
  readonly member: MemberRef;
  /** A method is called with all of `values`. A field or accessor is assigned the only one. */
  readonly method: boolean;
  /** The method is left alone if any of its values is missing. */
  readonly optional?: boolean;
  readonly values: readonly Injection[];
  /** The whole `Property` for the table, if it is set in some other way. */
  readonly code?: Code;
}

export interface ListenerPlan {
  readonly member: MemberRef;
  readonly events: readonly TypeRef[];
  /** The decorator that made it a listener. Absent for `ApplicationListener`. */
  readonly use?: AnnotationUse;
  readonly order?: number;
  /** The keys of the events that it returns, if they are not all told by their class. */
  readonly returns?: readonly TypeKey[];
  readonly at: Place;
  deliver?: Code;
}

/** One link of a chain. Steps with the same `id` are the same advice. */
export type Step = { readonly id: string; readonly label: string; readonly order: number; readonly at: Place } & (
  | {
      readonly kind: "advice";
      readonly aspect: Bean;
      readonly advice: Advice;
      readonly match: Match;
      /** The aspect's `getOrder()` can only be asked at run time. */
      readonly dynamicOrder: boolean;
      /** The aspect's class, if another bean can have its name, as under another profile. */
      readonly onlyIf?: TypeKey;
    }
  /** `link` makes a `Link`, and may refer to `CONTAINER`, `SIGNATURE` and `NEXT`. */
  | {
      readonly kind: "runtime";
      readonly link: Code;
      /** For tools: the annotation that holds its settings, and what must hold for it to run. */
      readonly use?: AnnotationUse;
      readonly conditions?: readonly Condition[];
    }
);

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
export interface WeavePlan {
  readonly type: NamedType;
  /** The name of a symbol that only objects of that class have. Absent if the class is certain, or the last resort. */
  readonly when?: string;
  readonly chains: readonly Chain[];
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
  | { readonly kind: "provided" }
  /** Defined elsewhere, as in a bean file. Its source fills in `args`, `properties` and `extra`. */
  | { readonly kind: "other"; readonly label: string };

/** Linking fills a bean in step by step. */
export interface Bean {
  name: string;
  aliases: string[];
  origin: BeanOrigin;
  at: Place;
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
  lazy: boolean;
  primary: boolean;
  fallback: boolean;
  autowireCandidate: boolean;
  qualifiers: string[];
  order?: number;
  dependsOn: string[];
  /** Singletons that its code looks up. */
  uses: string[];
  /** The beans whose `@Bean` methods its own calls, and whether it does so on every run. */
  calls?: { readonly name: string; readonly sure: boolean }[];
  conditions: readonly Condition[];
  args: Injection[];
  properties: PropertyInjection[];
  /** What its methods look up when they are called. */
  lookups: Injection[];
  init: MemberRef[];
  destroy: MemberRef[];
  listeners: ListenerPlan[];
  aspect?: Aspect;
  introductions: {
    readonly aspect: Bean;
    readonly declaration: ParentDeclaration;
    readonly members: readonly string[];
  }[];
  weaves: WeavePlan[];
  productWeaves: WeavePlan[];
  /** The keys that it fits, and that its product fits. */
  keys: Set<TypeKey>;
  productKeys: Set<TypeKey>;
  /** More properties for its row of the table. They win over the usual ones. */
  extra: CodeObject;
}

export interface Application {
  readonly root: TypeDeclaration;
  readonly parent?: Application;
  /** In registration order. */
  readonly beans: readonly Bean[];
  readonly allowBeanDefinitionOverriding?: boolean;
  readonly allowCircularReferences?: boolean;
  /** Its own beans that fit a type, or whose product does. */
  readonly beansOfType: (wanted: TypeRef) => readonly Bean[];
  /** Its own beans that are declared as a union, such as `T | undefined`. */
  readonly unionBeans: readonly Bean[];
  /** Its own beans with a name or alias. */
  readonly beansNamed: (name: string) => readonly Bean[];
  readonly features: Code[];
}

/** What the build does to one call. */
export interface CallRewrite {
  readonly call: Call;
  /** Is called in place of the written function. */
  readonly callee?: Code;
  /** Goes before the written arguments. */
  readonly prepend?: Code;
  /** Go after the written arguments. */
  readonly append?: readonly Code[];
  /** The argument at this index is a class: it becomes a `TypeToken` with this key. `alone` leaves the class out. */
  readonly token?: { readonly index: number; readonly type: TypeKey; readonly alone?: boolean };
  /** The type that the call looks up, so that every table says which beans fit it. */
  readonly wanted?: TypeRef;
  /** The bean that the call registers. Its row goes after all other arguments. */
  readonly registers?: Bean;
  /** The beans that bean files may make of the classes that the call offers. A list of their rows goes last. */
  readonly offers?: readonly Bean[];
}

export interface Plan {
  readonly applications: readonly Application[];
  readonly rewrites: readonly CallRewrite[];
  /** What classes say of themselves to run-time proxies. Empty unless the project uses those. */
  readonly descriptions: ReadonlyMap<TypeKey, readonly Code[]>;
  /** Whether a path is that of a test file. */
  readonly isTest: (path: string) => boolean;
}

/** Every injection of a bean, nested ones included. */
export function injectionsOf(bean: Bean): Injection[] {
  return withParts([...bean.args, ...bean.properties.flatMap(({ values }) => values), ...bean.lookups]);
}

export function withParts(injections: readonly Injection[]): Injection[] {
  return injections.flatMap((injection) => (injection.parts ? [injection, ...withParts(injection.parts)] : injection));
}

/** How a bean is advised and, if it is a `FactoryBean`, how its product is. */
export function weavesOf(bean: Bean): WeavePlan[] {
  return [...bean.weaves, ...bean.productWeaves];
}

export function chainsOf(bean: Bean): Chain[] {
  return weavesOf(bean).flatMap(({ chains }) => chains);
}

/** Whether the container calls the bean's constructor, as it does for a component and for a class in a bean file. */
export function isConstructed({ origin, exact }: Bean): boolean {
  return origin.kind === "class" || (origin.kind === "other" && !!exact);
}

/** The interfaces that are introduced into a bean or, if it is a `FactoryBean`, into its product. */
export function parentsOf(bean: Bean): NamedType[] {
  return bean.introductions.map(({ declaration }) => declaration.parent);
}
