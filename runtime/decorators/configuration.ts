import type { SettingsFormat } from "../environment/locations.js";
import { decorator, marker } from "./decorator.js";

/** Options of `@PropertySource`. */
export interface PropertySourceOptions {
  /** One location or several, of which later ones win. */
  value?: string | readonly string[];
  /** The same as `value`. */
  location?: string | readonly string[];
  /** Skips a file that does not exist, as the prefix `optional:` does. */
  ignoreResourceNotFound?: boolean;
  /** For a file that is not UTF-8 and has no byte-order mark. */
  encoding?: string;
  /** For a file whose name does not tell. */
  format?: SettingsFormat;
}

/** Options of `@ConfigurationProperties`. */
export interface ConfigurationPropertiesOptions {
  prefix?: string;
  /** What a key below the prefix that nothing reads gets: a warning by default, nothing if `true`, an error if `false`. */
  ignoreUnknownFields?: boolean;
}

/**
 * Reads settings from `.properties`, `.env`, JSON or YAML files, and from their variants for the active profiles.
 * With no location: `application.*` in the source root and `.env` in the working directory, where they exist.
 */
export const PropertySource =
  /* @__PURE__ */ marker<[locations?: string | readonly string[] | PropertySourceOptions]>("PropertySource");
/** Makes a class a bean that is filled from the settings below a prefix, converted to its declared types. */
export const ConfigurationProperties =
  /* @__PURE__ */ marker<[prefix?: string | ConfigurationPropertiesOptions]>("ConfigurationProperties");
/** Stops start-up, before any bean is made, unless all these keys are set. */
export const RequiredProperties = /* @__PURE__ */ decorator<[string, ...string[]]>("RequiredProperties");
