export { addFeature, containerOf, type ContextOptions } from "../context/context.js";
