/** A bean that stands in for a method, named by `<replaced-method>`. */
export interface MethodReplacer {
  /** Runs in place of the method. Its result is the method's. */
  reimplement(target: object, method: ReplacedMethod, args: unknown[]): unknown;
}

/** The method that a `MethodReplacer` is called for. */
export interface ReplacedMethod {
  readonly name: string;
  readonly parameterNames: readonly string[];
}
