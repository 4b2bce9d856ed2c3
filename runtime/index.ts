/// <reference lib="esnext.disposable" preserve="true" />
/// <reference lib="es2022.error" preserve="true" />
export * from "./decorators/annotation.js";
export * from "./decorators/aspects.js";
export * from "./decorators/beans.js";
export * from "./decorators/conditions.js";
export * from "./decorators/xml.js";
export * from "./decorators/transactions.js";
export * from "./decorators/web.js";

export type * from "./weaving/join-point.js";
export { NotTransformedError } from "./core/not-transformed.js";

export { ConfigurationError } from "./environment/configuration-error.js";
export type { Environment, EnvironmentOptions } from "./environment/environment.js";
export type { Properties, PropertyValue } from "./environment/property-source.js";
export * from "./decorators/configuration.js";
export { ConversionService } from "./environment/conversion-service.js";
export type { ConversionTarget, Converted, Converter, Duration } from "./environment/conversion-service.js";

export { ApplicationContext, DefaultListableBeanFactory } from "./application-context.js";
export { createContext, type ContextOptions } from "./context/context.js";
export * from "./context/context-events.js";
export {
  AsyncBeanError,
  BeanCreationError,
  BeanCurrentlyInCreationError,
  BeanDefinitionOverrideError,
  BeanNotOfRequiredTypeError,
  BeansError,
  ContextStateError,
  NoSuchBeanDefinitionError,
  NoUniqueBeanDefinitionError,
} from "./core/errors.js";
export type * from "./context/interfaces.js";
export {
  ref,
  type BeanDefinition,
  type BeanReference,
  type RegisteredBeanDefinition,
} from "./features/bean-definition.js";
export type { AnnotatedMethod } from "./features/annotated.js";
export type { InjectionPoint } from "./features/injection-points.js";
export type * from "./features/post-processor-interfaces.js";
export { DefaultLifecycleProcessor, type LifecycleProcessor } from "./features/lifecycle-processor.js";
export {
  SimpleApplicationEventMulticaster,
  type ApplicationEventMulticaster,
  type MulticastListener,
} from "./features/multicaster.js";
export { BufferingApplicationStartup, type StartupStep } from "./features/startup-steps.js";
