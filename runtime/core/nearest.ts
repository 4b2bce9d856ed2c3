export { editDistance, nearest } from "../text/nearest.js";
