/** Describes an advised method. One constant object serves all its calls. It prints as `OrderService.place(order)`. */
export interface Signature {
  readonly name: string;
  /** The simple name of the class that holds the method's body. */
  readonly declaringType: string;
  /** The same with its package, as pointcuts write it: `shop.orders.OrderService`. */
  readonly declaringTypeName: string;
  readonly parameterNames: readonly string[];
}

/** One call of an advised method. */
export interface JoinPoint<Target = object> {
  /** The bean whose method was called. */
  readonly target: Target;
  /** The call's arguments. To change them, pass new ones to `proceed`. */
  readonly args: readonly unknown[];
  readonly signature: Signature;
}

/** The call that around advice wraps. */
export interface ProceedingJoinPoint<Result = unknown, Target = object> extends JoinPoint<Target> {
  /** Runs the rest of the chain, with the same arguments or with `args`. It may be called any number of times. */
  proceed(args?: readonly unknown[]): Result;
}

/** The call that an interceptor wraps. */
export type MethodInvocation<Result = unknown, Target = object> = ProceedingJoinPoint<Result, Target>;

/** Around advice as an object: for `@Advisor` beans and for run-time proxies. */
export interface MethodInterceptor {
  invoke(invocation: MethodInvocation): unknown;
}
