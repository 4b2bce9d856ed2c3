export { doGetBean as need } from "./get-bean.js";
