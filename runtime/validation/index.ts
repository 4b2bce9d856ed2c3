export { Validated, type ValidatedOptions } from "./decorators.js";
export { ValidationError, type ValidationProblem } from "./errors.js";
export type { StandardSchema } from "./standard-schema.js";
