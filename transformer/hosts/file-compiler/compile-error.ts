/** The project does not build. The message holds its errors, as `tsc` prints them. */
export class CompileError extends Error {
  override readonly name = "CompileError";

  constructor(errors: string) {
    super(errors);
    // Weftly's own frames would bury the errors.
    this.stack = `${this.name}: ${errors}`;
  }
}
