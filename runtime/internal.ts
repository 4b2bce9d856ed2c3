// What emitted code imports. It is not for users, but compiled libraries depend on it: see FORMAT in core/table.ts.
export { TABLE } from "./core/table.js";
