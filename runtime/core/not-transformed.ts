/** Code that needs Weftly's build step ran without it. */
export class NotTransformedError extends Error {
  override readonly name = "NotTransformedError";

  constructor(what: string) {
    super(
      `${what} was not compiled by Weftly's transformer, so it would have no effect. Add ` +
        `{ "transform": "weftly/transformer", "transformProgram": true } to compilerOptions.plugins and build with ` +
        `tspc. Or use "weftly build", "node --import weftly/register" or a bundler plugin such as weftly/vite.`,
    );
  }
}
