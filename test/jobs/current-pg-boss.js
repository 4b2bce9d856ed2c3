// Preloaded with --import, it makes "pg-boss" mean the current version in test/drivers, and not version 10.
import { registerHooks } from "node:module";

const parentURL = new URL("../drivers/package.json", import.meta.url).href;

registerHooks({
  resolve: (specifier, context, next) => next(specifier, specifier === "pg-boss" ? { ...context, parentURL } : context),
});
