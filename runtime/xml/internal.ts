// What tables import for the beans of @ImportResource. It is not for users, and it has no parser.
export * from "./dependencies.js";
export * from "./guarded.js";
export * from "./overrides.js";
