export { wildcard } from "../text/wildcard.js";
