/**
 * Where the built-in steps stand in a chain. Lower is further out, and the user's aspects, whose orders are safe
 * integers, lie between `observe` and `validate`: so a check runs before a cache answers.
 */
export const STEP_ORDER = {
  async: -2e299,
  observe: -1e299,
  validate: 1e299,
  cache: 2e299,
  retry: 1e300,
  circuitBreaker: 1.2e300,
  concurrencyLimit: 1.4e300,
  timeout: 1.6e300,
  transaction: 2e300,
} as const;
