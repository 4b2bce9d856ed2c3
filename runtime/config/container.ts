// Files, resources and messages as parts of a context.
import type { Definition, Dependency, Feature } from "../core/table.js";
import { ConfigurationError } from "../environment/configuration-error.js";
import type { Environment } from "../environment/environment.js";
import { parseScalar, splitList } from "../environment/scalars.js";
import { describeShape } from "../environment/shape.js";
import type { MessageSource } from "./messages/message-source.js";
import { ResourceBundleMessageSource } from "./messages/resource-bundle.js";
import { loadPropertyFiles, type PropertyFiles } from "./property-files.js";
import { classpathOf, libraryClasspath, type LibraryLocation, type RootLocation } from "./resources/classpath.js";
import { embeddedRoots } from "./resources/file-system.js";
import { ResourceLoader } from "./resources/resource-loader.js";

function limit(environment: Environment, key: string, type: "number" | "duration"): number | undefined {
  const text = environment.getProperty(key);
  if (text === undefined) return undefined;
  const value = parseScalar(text, type) as number | undefined;
  if (value !== undefined && value > 0 && value < 2 ** 31) return Math.ceil(value);
  throw new ConfigurationError(`${key} is not valid: expected ${describeShape(type)}, above zero and below 2^31.`);
}

/** The default `resourceLoader` bean or, with `library`, one that falls back on that package's files. */
export function createResourceLoader(
  environment: Environment,
  root: RootLocation,
  library?: LibraryLocation,
): ResourceLoader {
  const own = classpathOf(root);
  return resourceLoaderOn(environment, library ? [...own, ...libraryClasspath(own, library)] : own);
}

/** A loader with the limits that the settings give. */
export function resourceLoaderOn(environment: Environment, classpath: readonly string[]): ResourceLoader {
  return new ResourceLoader({
    // A file beside a bundle takes the place of the one inside it.
    classpath: [...classpath, ...embeddedRoots],
    timeout: limit(environment, "weftly.resources.timeout", "duration"),
    maxSize: limit(environment, "weftly.resources.max-size", "number"),
  });
}

/** The default `messageSource` bean. */
export function createMessageSource(
  environment: Environment,
  loader: ResourceLoader,
  parent?: MessageSource,
): MessageSource {
  const key = "weftly.messages.basename";
  const listed = splitList(environment.getProperty(key, ""));
  for (let item; (item = environment.getProperty(`${key}[${listed.length}]`));) listed.push(item);
  return new ResourceBundleMessageSource(loader, {
    basenames: listed.length ? listed : undefined,
    defaultLocale: environment.getProperty("weftly.messages.default-locale"),
    encoding: environment.getProperty("weftly.messages.encoding"),
    parent,
  });
}

/** The parent context's `MessageSource`, if it has one. */
export const parentMessages: Dependency = {
  resolve: ({ parent }) => parent?.resolve({ type: "weftly#MessageSource", optional: true }),
};

/** Every `@PropertySource` of an application. `when` holds the guards of the class that it stands on. */
export function propertySources(
  root: RootLocation,
  declarations: readonly (PropertyFiles &
    Pick<Definition, "when"> & { readonly bean?: string; readonly library?: LibraryLocation })[],
): Feature {
  return (container) =>
    container.on("configure", () => {
      const { environment } = container;
      const files = declarations.map(({ when, bean = "", library, ...rest }) => {
        const definition = container.definitions.find(({ name }) => name === bean) ?? { name: bean };
        const loader = library && createResourceLoader(environment, root, library);
        return { ...rest, loader, applies: when && (() => when.every((guard) => guard(container, definition))) };
      });
      return loadPropertyFiles(environment, createResourceLoader(environment, root), files);
    });
}
