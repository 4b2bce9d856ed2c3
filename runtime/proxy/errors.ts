/** A proxy, an advisor or a target source is set up in a way that cannot work. */
export class AopConfigError extends Error {
  override readonly name = "AopConfigError";
}

/** A call through a proxy cannot be carried out as it is advised. */
export class AopInvocationError extends Error {
  override readonly name = "AopInvocationError";
}

/** Every target of a pool is in use, and the caller cannot wait, or has waited for `maxWait`. */
export class PoolExhaustedError extends Error {
  override readonly name = "PoolExhaustedError";
}
