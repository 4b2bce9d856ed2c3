export type * from "../weaving/join-point.js";
