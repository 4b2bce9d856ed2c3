// Spans and histograms by OpenTelemetry's conventions. Until the application registers an SDK, they do nothing.
import {
  metrics,
  SpanStatusCode,
  trace,
  type Attributes,
  type Histogram,
  type MeterProvider,
  type Span,
  type Tracer,
} from "@opentelemetry/api";

const SCOPE = "weftly";

/** In seconds: those that the conventions advise for requests, and two lower ones, as methods are often faster. */
const BUCKETS = [0.0001, 0.001, 0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10];

export const tracer = (): Tracer => trace.getTracer(SCOPE);

/** A histogram of durations, which follows the provider: one that is made before the SDK starts would stay idle. */
export function durations(name: string, description: string): (startedAt: number, attributes: Attributes) => void {
  let provider: MeterProvider | undefined;
  let histogram: Histogram;
  return (startedAt, attributes) => {
    if (provider !== metrics.getMeterProvider()) {
      provider = metrics.getMeterProvider();
      const options = { description, unit: "s", advice: { explicitBucketBoundaries: BUCKETS } };
      histogram = provider.getMeter(SCOPE).createHistogram(name, options);
    }
    histogram.record((performance.now() - startedAt) / 1000, attributes);
  };
}

/** Marks a span as failed, and gives the attribute that the failure adds to a measurement. */
export function recordFailure(span: Span, error: unknown): Attributes {
  const isError = error instanceof Error;
  const type = !isError ? "_OTHER" : error.name === "Error" ? error.constructor.name || "Error" : error.name;
  if (isError) span.recordException({ name: type, message: error.message, stack: error.stack });
  span.setStatus({ code: SpanStatusCode.ERROR, message: isError ? error.message : undefined });
  span.setAttribute("error.type", type);
  return { "error.type": type };
}
