export { nearest } from "../../runtime/text/nearest.js";
