// What emitted code imports. It is not for users, but compiled libraries depend on it: see FORMAT in core/table.ts.
export { createMessageSource, createResourceLoader, parentMessages, propertySources } from "./container.js";
