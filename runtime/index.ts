export * from "./decorators/annotation.js";
export * from "./decorators/aspects.js";
export * from "./decorators/beans.js";
export * from "./decorators/conditions.js";
export * from "./decorators/transactions.js";

export type * from "./core/join-point.js";
export { NotTransformedError } from "./core/not-transformed.js";

export { ConfigurationError } from "./environment/configuration-error.js";
export type { Environment, EnvironmentOptions } from "./environment/environment.js";
export type { Properties, PropertyValue } from "./environment/property-source.js";
export * from "./decorators/configuration.js";
export { ConversionService } from "./environment/conversion-service.js";
export type { ConversionTarget, Converted, Converter, Duration } from "./environment/conversion-service.js";
