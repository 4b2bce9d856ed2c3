export { nearest } from "../../runtime/core/nearest.js";
