import type { MessageSource } from "./messages/message-source.js";
import type { ResourceLoader } from "./resources/resource-loader.js";

/** A bean that is given the context's `ResourceLoader`, after injection. */
export interface ResourceLoaderAware {
  setResourceLoader(resourceLoader: ResourceLoader): void;
}

/** A bean that is given the context's `MessageSource`, after injection. */
export interface MessageSourceAware {
  setMessageSource(messageSource: MessageSource): void;
}
