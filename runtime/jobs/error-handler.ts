import type { Container } from "../core/container.js";

/** Where a failure in background work comes from. `method` is such as `Mailer.send`. */
export type JobFailure =
  /** An `@Async` method failed, and nobody awaited it. */
  | { readonly kind: "async"; readonly method: string; readonly args: readonly unknown[] }
  | { readonly kind: "scheduled"; readonly method: string; readonly scheduledAt: Date }
  /** An attempt to deliver a stored event failed. Without `willRetry`, the event is now kept as failed. */
  | {
      readonly kind: "delivery";
      readonly method: string;
      readonly listener: string;
      readonly id: string;
      readonly attempt: number;
      readonly willRetry: boolean;
    }
  /** At start-up, events were found stored for a listener that the application does not have. */
  | { readonly kind: "unclaimed"; readonly listener: string; readonly count: number }
  /** The `JobQueue` itself failed, as when its database is down. It is tried again. */
  | { readonly kind: "queue" };

/** A bean of this type is told of each failure in background work. Without one, they go to `console.error`. */
export interface JobErrorHandler {
  handleError(error: unknown, failure: JobFailure): unknown;
}

function headline(failure: JobFailure): string {
  switch (failure.kind) {
    case "async":
      return `The @Async method ${failure.method} failed, and nobody awaited it:`;
    case "scheduled":
      return `The run of ${failure.method} that was scheduled for ${failure.scheduledAt.toISOString()} failed:`;
    case "delivery": {
      const next = failure.willRetry
        ? "It will be tried again"
        : "It is kept as failed: see JobQueue's list() and resend()";
      return `Attempt ${failure.attempt} to deliver event ${failure.id} to '${failure.listener}' (${failure.method}) failed. ${next}:`;
    }
    case "unclaimed":
      return "Some stored events cannot be delivered:";
    case "queue":
      return "The job queue failed, and will be tried again:";
  }
}

/** Hands a failure to the context's handler. It never rejects, and no failure goes unreported. */
export async function reportFailure(container: Container, error: unknown, failure: JobFailure): Promise<void> {
  try {
    const wanted = { type: "weftly#JobErrorHandler", optional: true };
    const handler = container.state !== "closed" && (await container.getAsync<JobErrorHandler | undefined>(wanted));
    if (handler) return void (await handler.handleError(error, failure));
  } catch (handlerError) {
    console.error("The JobErrorHandler failed:", handlerError);
  }
  console.error(headline(failure), error);
}
