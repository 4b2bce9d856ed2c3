// What is known of a class that reaches the container at run time: its types, injection points, callbacks and advice.
import type { Container } from "../core/container.js";
import { BeansError } from "../core/errors.js";
import type { Class, Definition, Feature } from "../core/table.js";
import { AWARE_OF } from "./aware.js";
import { membersOf, pick } from "./definition-parts.js";

/** What the build passes to a call that names a class. */
export type Compiled = Partial<Definition>;

declare module "../core/container.js" {
  interface Container {
    describedClasses?: ReadonlyMap<Class, Compiled>;
  }
}

/** Classes that are no beans, but whose objects may be handed to the context under a wider type. */
export function describedClasses(...descriptions: (readonly [Class, Compiled])[]): Feature {
  return (container) => void (container.describedClasses = new Map(descriptions));
}

/** These are beans, which the build adds only for a class that it has seen ask for them. */
const NOT_ALWAYS_THERE = ["ResourceLoader", "MessageSource"];
const PROCESSOR_HOOKS = [
  "BeforeInitialization",
  "AfterInitialization",
  "BeforeInstantiation",
  "AfterInstantiation",
  "MergedBeanDefinition",
  "Properties",
  "BeforeDestruction",
];

/** For a class that the build did not see: the interfaces that the names of its methods show beyond doubt. */
function describeByMethods(type: Class): Compiled {
  const has = (method: string): boolean => method in type.prototype;
  const awareOf = AWARE_OF.filter((what) => has(`set${what}`) && !NOT_ALWAYS_THERE.includes(what));
  const interfaces = [
    awareOf.map((what) => `${what}Aware`),
    PROCESSOR_HOOKS.some((hook) => has(`postProcess${hook}`)) ? "BeanPostProcessor" : [],
    has("postProcessBeanFactory") ? "BeanFactoryPostProcessor" : [],
    has("postProcessBeanDefinitionRegistry") ? "BeanDefinitionRegistryPostProcessor" : [],
    has("afterSingletonsInstantiated") ? "SmartInitializingSingleton" : [],
    has("isAutoStartup") || has("getPhase") ? ["SmartLifecycle", "Lifecycle"] : [],
  ];
  return {
    types: interfaces.flat().map((name) => `weftly#${name}`),
    init: has("afterPropertiesSet") ? ["afterPropertiesSet"] : undefined,
  };
}

/** What the root's table says of this very class, as a bean's or through `describedClasses`. */
export function describeFromTable(container: Container, type: Class): Compiled | undefined {
  const described = container.describedClasses?.get(type);
  if (described) return withChains(container, described);
  const row = container.definitions.find((each) => each.type === type && !each.factory && !each.supplier);
  if (!row) return undefined;
  return {
    ...membersOf(row),
    ...pick(row, "types", "genericTypes", "implements", "product"),
    ...pick(row, "annotations", "annotated", "listeners", "schedules"),
  };
}

/** Chains are written with the root, as they depend on its aspects. So a call only names the template that holds them. */
function withChains({ table }: Container, compiled: Compiled): Compiled {
  const template = compiled.template && table.templates?.find((each) => each.template === compiled.template);
  if (!template) return compiled;
  const product = compiled.product && { ...compiled.product, weave: template.product?.weave };
  return { ...compiled, weave: template.weave, product };
}

/** The best that is known of a class: from the call, or else from the table, or else from its methods. */
export function describeClass(container: Container, type: Class | undefined, compiled?: Compiled): Compiled {
  if (compiled) return withChains(container, compiled);
  return type ? (describeFromTable(container, type) ?? describeByMethods(type)) : {};
}

/** Throws if the class's constructor takes arguments of which nothing is known. */
export function assertInjectable(type: Class, { args }: Compiled, name: string, fix: string): void {
  if (args || type.length === 0) return;
  throw new BeansError(`The build did not see which class '${name}' is, so its constructor cannot be injected. ${fix}`);
}
