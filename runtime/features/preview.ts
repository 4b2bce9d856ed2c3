// Lets a context's definitions be read and changed before `refresh()`. Conditions cannot be decided by then, as settings
// files have to be awaited. So a container that never starts is given the definitions that are certain so far.
import { Container } from "../core/container.js";
import { createEnvironment } from "../environment/environment.js";
import type { RegisteredBeanDefinition } from "./bean-definition.js";
import { recordChanges } from "./definition-view.js";
import { factoryBeans } from "./factory-beans.js";
import { definitionRegistry } from "./registration.js";

declare module "../core/container.js" {
  interface Container {
    preview?: {
      /** The container that holds the definitions so far. */
      container(): Container;
      /** A definition of that container, and a function that repeats the caller's changes to it in another. */
      view(name: string): [RegisteredBeanDefinition, repeatIn: (container: Container) => void];
    };
  }
}

function newPreview(real: Container): Container {
  const { table, parent, context, options, definitions, allowOverriding } = real;
  const preview = Object.assign(new Container(table, parent), { context, options, definitions, allowOverriding });
  preview.environment = createEnvironment({}, real.environment);
  preview.scopes = new Map(real.scopes);
  preview.use(factoryBeans);
  preview.use(definitionRegistry);
  for (const definition of definitions) if (!definition.when?.length) preview.register({ ...definition });
  for (const [name, value] of Object.entries(options.beans ?? {})) preview.register({ name, instance: { value } });
  return preview;
}

export function preview(real: Container): void {
  let current: Container | undefined;
  let applied = 0;

  function container(): Container {
    const preview = current ?? newPreview(real);
    const changes = real.changes.slice(current ? applied : 0);
    // A change that fails may be half done, so the next call would start afresh.
    current = undefined;
    for (const change of changes) change(preview);
    applied = real.changes.length;
    return (current = preview);
  }

  real.preview = {
    container,
    view(name) {
      const view = container().registry!.view(name);
      const repeatOn = recordChanges(view);
      return [view, (other) => repeatOn(other.registry!.view(name))];
    },
  };
  real.on("configure", () => (current = undefined));
}
