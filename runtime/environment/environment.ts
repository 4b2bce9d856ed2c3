import { ConfigurationError } from "./configuration-error.js";
import { expandPlaceholders, type PlaceholderSite } from "./placeholders.js";
import { matchesProfiles } from "./profiles.js";
import { flatten, settersOf, winnerOf, type Properties, type PropertySource } from "./property-source.js";
import { randomValue } from "./random-values.js";

/** Where a context's settings come from, apart from files. */
export interface EnvironmentOptions {
  /** The active profiles. By default, those that `weftly.profiles.active` or `spring.profiles.active` lists. */
  profiles?: string | readonly string[];
  /** Settings that win over all others. */
  properties?: Properties;
  /** Command-line arguments such as `--server.port=8080`, in place of the process's. */
  args?: readonly string[];
  /** Environment variables, in place of the process's. */
  env?: Readonly<Record<string, string | undefined>>;
}

/** A context's profiles and settings. Any bean can inject it. */
export interface Environment {
  readonly activeProfiles: readonly string[];
  /** All sources, a parent's too. The first that has a key wins. */
  readonly propertySources: readonly PropertySource[];
  /** Adds a source, or replaces the one of that name. It wins over earlier ones of the same `order`. */
  addPropertySource(source: PropertySource<Properties>): void;
  /** Whether one of the expressions fits the active profiles: `"dev"`, `"prod & !eu"`. */
  acceptsProfiles(...expressions: string[]): boolean;
  containsProperty(key: string): boolean;
  /** A setting's text, with its placeholders replaced. */
  getProperty(key: string): string | undefined;
  getProperty(key: string, fallback: string): string;
  /** Like `getProperty`, but throws if the key is not set. */
  getRequiredProperty(key: string): string;
  /** Replaces each `${key}` and `${key:default}`. It throws if a key with no default is not set. */
  resolvePlaceholders(text: string): string;
}

/** The source of the arguments that have no `=`. */
export const FLAGS = "command-line flag";

/** The keys that list the active profiles. The first source that has either of them decides. */
export const PROFILE_KEYS = ["weftly.profiles.active", "spring.profiles.active"] as const;

function parseArguments(args: readonly string[]): Record<string, string>[] {
  const [properties, flags] = [Object.create(null), Object.create(null)];
  for (const argument of args) {
    if (argument === "--") break;
    const [, key, value] = /^--([^=]+)(?:=(.*))?/s.exec(argument) ?? [];
    if (key && value === undefined) flags[key] = "true";
    else if (key) properties[key] = key in properties ? `${properties[key]},${value}` : value;
  }
  return [properties, flags];
}

/** A key's text as the first source that has it gives it, placeholders and all. */
export function rawProperty(environment: Environment, key: string, site?: PlaceholderSite): string | undefined {
  const sources = environment.propertySources;
  return winnerOf(settersOf(sources, key), site?.holder)?.text ?? randomValue(sources, key, site);
}

export function createEnvironment(options: EnvironmentOptions = {}, parent?: Environment): Environment {
  let own: PropertySource[] = [];
  const lookUp = (key: string, site?: PlaceholderSite): string | undefined => rawProperty(environment, key, site);
  const environment: Environment = {
    get activeProfiles() {
      const [key] = environment.propertySources.flatMap((source) =>
        PROFILE_KEYS.filter((each) => settersOf([source], each).length),
      );
      const listed = (key && environment.getRequiredProperty(key).match(/[^\s,]+/g)) || [];
      return [...new Set([...(parent?.activeProfiles ?? []), ...listed])];
    },
    get propertySources() {
      return [...own, ...(parent?.propertySources ?? [])].sort((a, b) => a.order - b.order);
    },
    addPropertySource(source) {
      // A file's keys are flat already, and there may be many.
      const isFlat = source.variables || (source.lines && !Object.getPrototypeOf(source.properties));
      const properties = isFlat ? source.properties : flatten(source.properties);
      own = [{ ...source, properties } as PropertySource, ...own.filter(({ name }) => name !== source.name)];
    },
    acceptsProfiles: (...expressions) => expressions.some((text) => matchesProfiles(text, environment.activeProfiles)),
    containsProperty: (key) => lookUp(key) !== undefined,
    getProperty: (key: string, fallback?: string) =>
      environment.containsProperty(key) ? environment.getRequiredProperty(key) : (fallback as string),
    getRequiredProperty(key) {
      const raw = lookUp(key);
      if (raw === undefined) throw new ConfigurationError(`Property is not set: ${key}`);
      return expandPlaceholders(raw, lookUp, { from: key });
    },
    resolvePlaceholders: (text) => expandPlaceholders(text, lookUp),
  };

  // A child sees the process through its parent, which may have been given something else.
  const process = parent ? undefined : globalThis.process;
  const { profiles, properties = {}, args = process?.argv?.slice(2) ?? [], env = process?.env ?? {} } = options;
  const add = environment.addPropertySource;
  add({ name: "options", order: 100, properties });
  add({ name: "profiles", order: 100, properties: { [PROFILE_KEYS[0]]: profiles?.toString() } });
  const [values, flags] = parseArguments(args);
  add({ name: FLAGS, order: 200, properties: flags! });
  add({ name: "command line", order: 200, properties: values! });
  add({ name: "environment", order: 300, properties: env, variables: true });
  return environment;
}
