import { ConfigurationError } from "../environment/configuration-error.js";
import type { Environment } from "../environment/environment.js";
import { profileVariant, type SettingsFormat } from "../environment/locations.js";
import type { PropertySource } from "../environment/property-source.js";
import { readControlKeys } from "./control-keys.js";
import { parseSettings } from "./formats/parse-settings.js";
import type { ResourceLoader } from "./resources/resource-loader.js";
import { ResourceError, type Resource } from "./resources/resource.js";

/** One `@PropertySource`. */
export interface PropertyFiles {
  /** The usual files, when absent. */
  readonly locations?: readonly string[];
  readonly ignoreResourceNotFound?: boolean;
  readonly encoding?: string;
  readonly format?: SettingsFormat;
  /** Whether its class's conditions hold. It is asked once the files without conditions are read. */
  readonly applies?: () => boolean;
  /** For a library's files, in place of the application's loader. */
  readonly loader?: ResourceLoader;
  readonly at?: string;
}

const USUAL = [...["json", "yml", "yaml", "properties"].map((type) => `classpath:application.${type}`), ".env"];
const ORDER = { profileFile: 400, profileDocument: 450, base: 500 };

/** A document of a file, which may be for some profiles only. */
interface Part {
  readonly source: PropertySource;
  readonly onProfile: readonly string[];
}

async function readParts(resource: Resource, files: PropertyFiles, order: number): Promise<Part[]> {
  const file = resource.description;
  const { documents, variables } = await parseSettings(await resource.bytes(), file, files);
  return documents.map((document, index) => {
    const { properties, lines } = document;
    const onProfile = readControlKeys(document, variables, order === ORDER.base);
    const name = index ? `${file} (document ${index + 1})` : file;
    return { source: { name, properties, lines, variables, order }, onProfile };
  });
}

async function readIfPresent(resource: Resource, files: PropertyFiles, order: number): Promise<Part[] | undefined> {
  try {
    return await readParts(resource, files, order);
  } catch (error) {
    if (error instanceof ResourceError && error.reason === "not-found") return undefined;
    throw error;
  }
}

function variantOf(resource: Resource, profile: string, loader: ResourceLoader): Resource {
  const name = profileVariant(resource.filename, profile);
  if (resource.path) return resource.createRelative(name);
  return loader.getResource(new URL(`./${encodeURIComponent(name)}${resource.url.search}`, resource.url));
}

/** Adds files to an environment: first the base files, which may activate profiles, then those for the profiles. */
export async function loadPropertyFiles(
  environment: Environment,
  applicationLoader: ResourceLoader,
  declarations: readonly PropertyFiles[],
): Promise<void> {
  const read = async (files: PropertyFiles): Promise<() => Promise<void>> => {
    const loader = files.loader ?? applicationLoader;
    const parts: Part[] = [];
    const named: Resource[] = [];
    for (const written of files.locations ?? USUAL) {
      const optional = !files.locations || files.ignoreResourceNotFound || written.startsWith("optional:");
      const location = resolve(environment, written.replace(/^optional:/, ""), optional);
      const resources = location === undefined ? [] : loader.getResources(location);
      if (!resources.length && !optional) throw new ResourceError("not-found", `No file matches ${location}.`);
      if (!location?.replace(/^classpath\*/, "").includes("*")) named.push(...resources);
      for (const resource of resources) {
        const found = (await (optional ? readIfPresent : readParts)(resource, files, ORDER.base)) ?? [];
        for (const { source, onProfile } of found) if (!onProfile.length) environment.addPropertySource(source);
        parts.push(...found);
      }
    }
    return async () => {
      for (const profile of environment.activeProfiles.length ? environment.activeProfiles : ["default"]) {
        for (const resource of named) {
          parts.push(...((await readIfPresent(variantOf(resource, profile, loader), files, ORDER.profileFile)) ?? []));
        }
      }
      for (const { source, onProfile } of parts) {
        const applies = onProfile.length ? environment.acceptsProfiles(...onProfile) : source.order !== ORDER.base;
        if (applies) environment.addPropertySource({ ...source, order: Math.min(source.order, ORDER.profileDocument) });
      }
      if (!files.locations && !parts.length) {
        console.warn(
          `weftly: @PropertySource at ${files.at} found no application.properties, .yaml or .json, and no .env.`,
        );
      }
    };
  };

  const later = [];
  for (const files of declarations)
    if (!files.applies) later.push([files, await explained(files, () => read(files))] as const);
  for (const [files, readForProfiles] of later) await explained(files, readForProfiles);
  for (const files of declarations) if (files.applies?.()) await explained(files, async () => (await read(files))());
}

// As in Spring, an optional file's location may hold a placeholder that is not set.
function resolve(environment: Environment, location: string, optional: boolean): string | undefined {
  try {
    return environment.resolvePlaceholders(location);
  } catch (error) {
    if (optional && (error as Error).message.startsWith("Property is not set")) return undefined;
    throw error;
  }
}

async function explained<T>(files: PropertyFiles, action: () => Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (cause) {
    const absent = cause instanceof ResourceError && cause.reason === "not-found";
    const isPlain = files.locations?.some((location) => !/^(optional:|classpath|file:|https?:|\/)/.test(location));
    const start = isPlain
      ? ' A plain path starts from the working directory, and "classpath:" from the source root.'
      : "";
    const hint = absent ? `${start} If it may be absent, start its location with "optional:".` : "";
    const place = files.at ? `\n  Read for @PropertySource at ${files.at}.` : "";
    throw new ConfigurationError(`${(cause as Error).message}${place}${hint}`, { cause });
  }
}
