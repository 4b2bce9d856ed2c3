// Lets a context's definitions be read and changed before `refresh()`. Conditions cannot be decided by then, as settings
// files have to be awaited. So a container that never starts is given the definitions that are certain so far.
import { Container } from "../core/container.js";
import { createEnvironment } from "../environment/environment.js";
import { factoryBeans } from "./factory-beans.js";

declare module "../core/container.js" {
  interface Container {
    /** Gives the container that holds the definitions so far. */
    preview?: () => Container;
  }
}

function newPreview(real: Container): Container {
  const { table, parent, context, options, definitions, allowOverriding } = real;
  const preview = Object.assign(new Container(table, parent), { context, options, definitions, allowOverriding });
  preview.environment = createEnvironment({}, real.environment);
  preview.scopes = new Map(real.scopes);
  preview.use(factoryBeans);
  for (const definition of definitions) if (!definition.when?.length) preview.register({ ...definition });
  for (const [name, value] of Object.entries(options.beans ?? {})) preview.register({ name, instance: { value } });
  return preview;
}

export function preview(real: Container): void {
  let current: Container | undefined;
  let applied = 0;

  real.preview = () => {
    const preview = current ?? newPreview(real);
    const changes = real.changes.slice(current ? applied : 0);
    // A change that fails may be half done, so the next call would start afresh.
    current = undefined;
    for (const change of changes) change(preview);
    applied = real.changes.length;
    return (current = preview);
  };
  real.on("configure", () => (current = undefined));
}
