export type * from "./decorators.js";
export { Async, DurableEventListener, Scheduled } from "./decorators.js";
export type { JobErrorHandler, JobFailure } from "./error-handler.js";
export type * from "./job-queue.js";
export { JobQueue } from "./job-queue.js";
