/** One thing that is wrong with an argument or a setting. It never holds the value. */
export interface ValidationProblem {
  /** From the parameter's name down, as in `order.lines[2].price`. */
  readonly path: string;
  /** As in "must be a number". */
  readonly message: string;
}

const SHOWN = 10;

/** The arguments of a `@Validated` method are not valid, so the method did not run. */
export class ValidationError extends Error {
  override readonly name = "ValidationError";
  /** The HTTP status that Express and Fastify answer with, if nothing handles the error. */
  readonly status = 400;

  constructor(
    subject: string,
    /** Every problem, in the order of the parameters. The error's message shows the first ten. */
    readonly problems: readonly ValidationProblem[],
  ) {
    const lines = problems.slice(0, SHOWN).map(({ path, message }) => `${path}: ${message}`);
    const more = problems.length > SHOWN ? [`and ${problems.length - SHOWN} more`] : [];
    super(`Invalid ${subject}: ${[...lines, ...more].join("; ")}`);
  }
}
