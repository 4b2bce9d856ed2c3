import { decorator, marker, type DecoratorFactory, type Marker } from "../decorators/decorator.js";

type AttributeValue = string | number | boolean | readonly string[] | readonly number[] | readonly boolean[];

/** Options of `@Observed`. */
export interface ObservedOptions {
  /** The span's name. `Class.method` by default. */
  name?: string;
  /** Gives attributes for the span, from the method's arguments. Without it, no argument is recorded. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the build checks these against the method's
  attributes?: (...args: any[]) => Readonly<Record<string, AttributeValue | undefined>>;
}

/** What `@EnableObservation` traces. */
export interface ObservationOptions {
  /** Treats each method that it selects as `@Observed`, as in `"execution(public * *Service.*(..))"`. */
  pointcut?: string;
  /** Gives each transaction a span, from before its begin to after its commit or rollback. */
  transactions?: boolean;
  /** Gives the context's start a span, with one inside it for each phase and each bean. */
  startup?: boolean;
}

/**
 * Gives each call an OpenTelemetry span, and records its duration in the histogram `weftly.method.duration`.
 * On a class, it applies to each public method.
 */
export const Observed: Marker<[options?: ObservedOptions]> = /* @__PURE__ */ marker("Observed");

/** Traces a whole layer, transactions or start-up. It goes on the root or on a `@Configuration` class. */
export const EnableObservation: DecoratorFactory<[options: ObservationOptions]> =
  /* @__PURE__ */ decorator("EnableObservation");
