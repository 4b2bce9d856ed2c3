import { context, trace, type Attributes } from "@opentelemetry/api";
import type { Link } from "../core/table.js";
import { durations, recordFailure, tracer } from "./telemetry.js";

/** What the build knows of an observed method. */
export interface Site {
  /** The bean's class and the method, as in `Users.find`. */
  readonly method: string;
  /** With the package of the class that holds its body, as pointcuts write it. */
  readonly function: string;
  readonly file: string;
  readonly line: number;
  /** It is declared to return a plain promise. */
  readonly async: boolean;
}

const record = durations("weftly.method.duration", "The duration of calls of observed methods.");

/** Wraps a chain's next step in a span. */
export function withSpan(
  site: Site,
  name: string,
  describe: ((...args: unknown[]) => unknown) | undefined,
  next: Link,
): Link {
  const measured = { "code.function.name": site.function };
  const attributesWith = (described?: Attributes): Attributes => ({
    "code.file.path": site.file,
    "code.line.number": site.line,
    ...measured,
    ...described,
  });
  const attributes = attributesWith();
  let hasWarned = false;
  const attributesOf = (args: unknown[]): Attributes => {
    try {
      return attributesWith(describe!(...args) as Attributes);
    } catch (error) {
      // The function runs before validation, so bad input may break it. The call must still get its own answer.
      if (!hasWarned)
        process.emitWarning(`The 'attributes' of ${site.method} failed: ${String(error)}`, "ObservedWarning");
      hasWarned = true;
      return attributes;
    }
  };
  // A lazy query that stands for a promise is started here, inside the span.
  const run: Link = site.async ? (target, ...args) => Promise.resolve(next(target, ...args)) : next;
  return (target, ...args) => {
    const startedAt = performance.now();
    const span = tracer().startSpan(name, { attributes: describe ? attributesOf(args) : attributes });
    const returned = (result: unknown): unknown => {
      span.end();
      record(startedAt, measured);
      return result;
    };
    const failed = (error: unknown): never => {
      record(startedAt, { ...measured, ...recordFailure(span, error) });
      span.end();
      throw error;
    };
    let result: unknown;
    try {
      result = context.with(trace.setSpan(context.active(), span), run, undefined, target, ...args);
    } catch (error) {
      return failed(error);
    }
    // A lazy query that is declared as such would be started by `then`, and would lose its own methods.
    const isPlainPromise = result instanceof Promise && result.constructor === Promise;
    return isPlainPromise ? (result as Promise<unknown>).then(returned, failed) : returned(result);
  };
}
