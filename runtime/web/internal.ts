// What emitted code imports. It is not for users.
export { fromRequest } from "./dependencies.js";
export { webScopes } from "./feature.js";
