export { isAnnotatedAs } from "../decorators/stereotypes.js";
