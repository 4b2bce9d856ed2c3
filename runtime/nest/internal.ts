// What emitted code imports. It loads nothing of Nest, so that a root can also be started without it.
import type { Container } from "../core/container.js";
import type { Entry } from "../core/entry.js";
import { BeansError } from "../core/errors.js";
import { unregister } from "../core/registry.js";
import type { Class, Dependency } from "../core/table.js";

declare module "../core/table.js" {
  interface Definition {
    /** Marks a class that Nest makes. `parameters` are those of its constructor that the context can fill. */
    nest?: { readonly parameters?: readonly (readonly [index: number, wanted: Dependency])[] };
  }
}

declare module "../core/container.js" {
  interface Container {
    /** The Nest application that the context runs in. */
    nest?: NestSide;
  }
}

/** What a context asks of its Nest application. */
export interface NestSide {
  /** Ties an entry to the provider that Nest has for it. It gives `false` if there is none. */
  bind(entry: Entry): boolean;
  /** What a decorator such as `@Inject` asks for on a constructor's parameter, or a step that gives it. */
  parameter(type: Class, index: number): unknown;
}

/** Keeps those rows of Nest's classes that the running application provides. */
export function nestProviders(container: Container): void {
  container.on("registered", () => {
    const reason = container.nest ? "no module of the Nest application provides it" : "only Nest makes it";
    for (const entry of [...container.entries.values()]) {
      const { definition } = entry;
      if (!definition.nest || container.nest?.bind(entry)) continue;
      unregister(container, definition.name);
      container.inactive.push([definition, reason]);
    }
  });
}

/** A constructor's parameter that names a token of Nest's, as with `@Inject` or `@InjectRepository`. */
export function nestToken(type: Class, index: number, name: string): Dependency {
  return {
    name,
    resolve({ nest }) {
      if (nest) return nest.parameter(type, index);
      throw new BeansError(`Its parameter '${name}' comes from Nest. Start the application through WeftlyModule.`);
    },
  };
}
