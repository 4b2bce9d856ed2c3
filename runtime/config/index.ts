export { ConfigurationError } from "../environment/configuration-error.js";
export { ConversionService, type Converter, type Duration } from "../environment/conversion-service.js";
export type { MessageSourceAware, ResourceLoaderAware } from "./aware.js";
export { NoSuchMessageError } from "./messages/message-source.js";
export type { MessageArguments, MessageLocale, MessageOptions, MessageSource } from "./messages/message-source.js";
export { ResourceBundleMessageSource, type ResourceBundleOptions } from "./messages/resource-bundle.js";
export { ResourceLoader, type ResourceLoaderOptions } from "./resources/resource-loader.js";
export { ResourceError, type Resource } from "./resources/resource.js";
