import type { ApplicationContext } from "../application-context.js";
import type { AnnotationMetadata, BeanFactory } from "../context/interfaces.js";
import type { Class } from "../core/table.js";
import type { Environment } from "../environment/environment.js";
import type { RegisteredBeanDefinition } from "./bean-definition.js";

/** The part of a context that adds, changes and removes definitions. */
export type BeanDefinitionRegistry = Pick<
  ApplicationContext,
  | "registerBeanDefinition"
  | "removeBeanDefinition"
  | "getBeanDefinition"
  | "getBeanDefinitionNames"
  | "getBeanDefinitionCount"
  | "containsBeanDefinition"
  | "containsLocalBean"
  | "registerAlias"
  | "registerSingleton"
>;

/** A context as a `BeanFactoryPostProcessor` sees it. */
export type ConfigurableListableBeanFactory = BeanFactory &
  BeanDefinitionRegistry &
  Pick<ApplicationContext, "addBeanPostProcessor" | "registerScope" | "registerResolvableDependency" | "environment">;

/** For `@Import`: registers beans by hand, at start-up. It is made with `new` and no arguments. */
export interface ImportBeanDefinitionRegistrar {
  registerBeanDefinitions(
    registry: BeanDefinitionRegistry,
    environment: Environment,
    importingClass: AnnotationMetadata,
  ): unknown;
}

/** A bean that may add and change definitions before any ordinary bean is made. A promise is awaited. */
export interface BeanFactoryPostProcessor {
  postProcessBeanFactory(beanFactory: ConfigurableListableBeanFactory): unknown;
}

/** A bean that adds definitions before any `BeanFactoryPostProcessor` runs. */
export interface BeanDefinitionRegistryPostProcessor extends Partial<BeanFactoryPostProcessor> {
  postProcessBeanDefinitionRegistry(registry: BeanDefinitionRegistry): unknown;
}

/**
 * A bean that sees each other bean as it is made. A hook returns a replacement, or nothing. With `null`, the bean stays
 * as it is and the later post-processors' same hook is skipped. A promise is awaited.
 */
export interface BeanPostProcessor {
  /** Runs after injection, before `@PostConstruct`. */
  postProcessBeforeInitialization?(bean: unknown, beanName: string): unknown;
  /** Runs after the init callbacks. This is the place to wrap a bean. */
  postProcessAfterInitialization?(bean: unknown, beanName: string): unknown;
}

/** A post-processor that also sees each definition, once. */
export interface MergedBeanDefinitionPostProcessor extends BeanPostProcessor {
  /** Runs when the first instance has been constructed. Changes to `properties` and `initMethod` count for it too. */
  postProcessMergedBeanDefinition(definition: RegisteredBeanDefinition, type: Class, beanName: string): unknown;
}

/** A post-processor that also sees construction and injection. */
export interface InstantiationAwareBeanPostProcessor extends BeanPostProcessor {
  /** Returns an object to use in place of the bean, which then gets only `postProcessAfterInitialization`. */
  postProcessBeforeInstantiation?(type: Class | undefined, beanName: string): unknown;
  /** Returns `false` to skip injection into fields and setters. */
  postProcessAfterInstantiation?(bean: unknown, beanName: string): boolean | void | Promise<boolean | void>;
  /** Runs before injection. It may change `properties` (values and `ref`s by member), or return others. */
  postProcessProperties?(properties: Map<PropertyKey, unknown>, bean: unknown, beanName: string): unknown;
}

/** A post-processor that can wrap a bean which is part of a cycle. */
export interface SmartInstantiationAwareBeanPostProcessor extends InstantiationAwareBeanPostProcessor {
  /** Gives the object that the rest of the cycle is injected with. It must not be asynchronous. */
  getEarlyBeanReference?(bean: unknown, beanName: string): unknown;
}

/** A post-processor that also sees destruction. */
export interface DestructionAwareBeanPostProcessor extends BeanPostProcessor {
  /** Runs before the bean's own destroy callbacks. */
  postProcessBeforeDestruction(bean: unknown, beanName: string): unknown;
  requiresDestruction?(bean: unknown): boolean;
}
