import type { NamespaceHandler } from "../xml/read/namespace-handler.js";
import { decorator } from "./decorator.js";

/** Options of `@ImportResource`. */
export interface ImportResourceOptions {
  locations: string | readonly string[];
  /** Handler classes for namespaces of your own, by the namespace's URI. The build runs them. */
  namespaces?: Readonly<Record<string, new () => NamespaceHandler>>;
}

/**
 * Compiles XML or `.properties` bean files into the application.
 * A location is a path from this file, a `classpath:` path from the source root, or a pattern with `*`.
 */
export const ImportResource =
  /* @__PURE__ */ decorator<[location: string | readonly string[] | ImportResourceOptions, ...more: string[]]>(
    "ImportResource",
  );
