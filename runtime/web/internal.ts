// What emitted code imports. It is not for users.
export { fromRequest, requestProvider } from "./dependencies.js";
export { webScopes } from "./feature.js";
