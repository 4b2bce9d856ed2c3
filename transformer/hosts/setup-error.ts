/** A project cannot be built as it is set up. The message says what to change; a stack would add nothing. */
export class SetupError extends Error {
  override readonly name = "SetupError";
}
