// What emitted code imports. It is not for users.
export { exposing, interceptorOf } from "./woven-steps.js";
