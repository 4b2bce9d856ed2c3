export { currentSignal } from "./current-call.js";
export {
  CircuitBreaker,
  ConcurrencyLimit,
  Timeout,
  type CircuitBreakerOptions,
  type ConcurrencyLimitOptions,
} from "./decorators.js";
export { CircuitOpenError, ConcurrencyLimitError, TimeoutError } from "./errors.js";
