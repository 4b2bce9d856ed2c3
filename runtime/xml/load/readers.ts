import { ApplicationContext } from "../../application-context.js";
import { classpathOf } from "../../config/resources/classpath.js";
import { folderOf } from "../../config/resources/resource-loader.js";
import type { Container } from "../../core/container.js";
import { addFeature, containerOf, type ContextOptions } from "../../context/context.js";
import type { Entry } from "../../core/entry.js";
import { oncePer } from "../../core/maps.js";
import { NotTransformedError } from "../../core/not-transformed.js";
import type { Class } from "../../core/table.js";
import { allFeatures } from "../../features/all.js";
import { expandIn } from "../placeholders.js";
import { readBeanFile } from "../read/bean-file.js";
import type { NamespaceHandler } from "../read/namespace-handler.js";
import { readPropertiesFiles, type PropertiesFileOptions } from "../read/properties-file.js";
import type { Reading } from "../read/xml-file.js";
import { countNewBeans, load, type Source } from "./load.js";
import { OfferedClasses, type Compiled, type Offer } from "./offered.js";

/** One file or several: paths from the working directory, `file:` URLs, `classpath:` locations, or patterns with `*`. */
export type BeanFileLocations = string | URL | readonly (string | URL)[];

/** Options of the readers of bean files. */
export interface BeanDefinitionReaderOptions {
  /** The classes that the files may name. List them where the build can see them: in the call, or in a `const`. */
  readonly classes: readonly (Class | { readonly prototype: unknown })[];
  /** The folders that `classpath:` stands for. By default the source root, if it is there, then the output folder. */
  readonly classpath?: string | URL | readonly (string | URL)[];
}

/** Options of `XmlBeanDefinitionReader`. */
export interface XmlReaderOptions extends BeanDefinitionReaderOptions {
  /** Handlers for namespaces of your own, or their classes, by the namespace's URI. */
  readonly namespaces?: Readonly<Record<string, NamespaceHandler | (new () => NamespaceHandler)>>;
}

/** Options of `PropertiesBeanDefinitionReader`. */
export interface PropertiesReaderOptions extends BeanDefinitionReaderOptions, PropertiesFileOptions {}

/** Options of `createXmlContext`. */
export interface XmlContextOptions extends XmlReaderOptions, ContextOptions {}

/** The arguments that the build adds to a call. */
type Added = [offer?: Offer, compiled?: readonly Compiled[]];
type ReadFile = (reading: Reading, location: string) => void;
/** Adds a source to its context, and gives all that the context has now. */
type Loader = (locations: readonly BeanFileLocations[]) => readonly Source[];

/** As the build does for a root. `weftly/web` is loaded only if a bean needs it. */
function addWebScopes(container: Container): Promise<void> | undefined {
  const isLacking = ({ definition: { scope } }: Entry): boolean =>
    (scope === "request" || scope === "session") && !container.scopes.has(scope);
  if (![...container.entries.values()].some(isLacking)) return undefined;
  return import("../../web/feature.js").then(({ webScopes }) => webScopes(container));
}

/** All the readers of a context share one set of names, so a bean's parent may be in a file of either kind. */
const sharedBy = /* @__PURE__ */ oncePer((context: ApplicationContext) => {
  const state = { sources: [] as Source[], classes: new OfferedClasses() };
  for (const feature of allFeatures) addFeature(context, feature);
  addFeature(context, (container) =>
    container.on("register", () => {
      load(container, state.sources, state.classes);
      return addWebScopes(container);
    }),
  );
  return state;
});

/** How many of a context's sources each container that shows its definitions before `refresh()` has read. */
const shown = /* @__PURE__ */ new WeakMap<Container, number>();

function showIn(preview: Container, sources: readonly Source[], classes: OfferedClasses): void {
  const first = shown.get(preview) ?? 0;
  if (first < sources.length) load(preview, sources, classes, { first, preview: true });
  shown.set(preview, sources.length);
}

function loaderFor(
  context: ApplicationContext,
  options: XmlReaderOptions,
  [offer, compiled]: Added,
  readFile: ReadFile,
): Loader {
  if (!offer) throw new NotTransformedError("The call that offers classes to bean files");
  const { sources, classes } = sharedBy(context);
  classes.add(options.classes as Class[], offer, compiled!);
  const classpath = [options.classpath ?? classpathOf(offer.location)].flat().map(folderOf);
  const handlers = new Map(
    Object.entries(options.namespaces ?? {}).map(([uri, handler]) => [
      uri,
      typeof handler === "function" ? new handler() : handler,
    ]),
  );
  return (locations) => {
    const read = (reading: Reading): void => {
      for (const location of locations.flat().map(String))
        readFile(reading, expandIn(containerOf(context), location, location, false));
    };
    const source = { space: { classpath, base: process.cwd() }, handlers, read };
    if (context.isActive()) load(containerOf(context), [...sources, source], classes, { first: sources.length });
    else containerOf(context).changes.push((preview) => showIn(preview, sources, classes));
    sources.push(source);
    return sources;
  };
}

function xmlOrProperties(reading: Reading, text: string): void {
  readBeanFile(reading, { text }, reading.space.base);
}

/** Adds the beans of XML files to a context. */
export class XmlBeanDefinitionReader {
  readonly #context: ApplicationContext;
  readonly #load: Loader;

  constructor(context: ApplicationContext, options: XmlReaderOptions);
  constructor(context: ApplicationContext, options: XmlReaderOptions, ...added: Added) {
    this.#context = context;
    this.#load = loaderFor(context, options, added, xmlOrProperties);
  }

  /**
   * Returns how many beans the files add, without inner beans and those that replace another. The files are read again
   * at each `refresh()`. A fault in them shows then, or at once if the context is running.
   */
  loadBeanDefinitions(...locations: BeanFileLocations[]): number {
    return countNewBeans(containerOf(this.#context), this.#load(locations));
  }
}

/** Adds the beans of `.properties` files to a context: `ada.(class)=demo.Person`, `ada.name=Ada`, `ada.spouse(ref)=bo`. */
export class PropertiesBeanDefinitionReader {
  readonly #context: ApplicationContext;
  readonly #load: Loader;

  constructor(context: ApplicationContext, options: PropertiesReaderOptions);
  constructor(context: ApplicationContext, options: PropertiesReaderOptions, ...added: Added) {
    this.#context = context;
    this.#load = loaderFor(context, options, added, (reading, text) =>
      readPropertiesFiles(reading, { text }, reading.space.base, options),
    );
  }

  /**
   * Returns how many beans the files add, without inner beans and those that replace another. The files are read again
   * at each `refresh()`. A fault in them shows then, or at once if the context is running.
   */
  loadBeanDefinitions(...locations: BeanFileLocations[]): number {
    return countNewBeans(containerOf(this.#context), this.#load(locations));
  }
}

/** Starts a context from XML or `.properties` bean files. Its `refresh()` reads them again. */
export function createXmlContext(locations: BeanFileLocations, options: XmlContextOptions): Promise<ApplicationContext>;
export async function createXmlContext(
  locations: BeanFileLocations,
  options: XmlContextOptions,
  ...added: Added
): Promise<ApplicationContext> {
  const context = new ApplicationContext(undefined, options);
  loaderFor(context, options, added, xmlOrProperties)([locations]);
  await context.refresh();
  return context;
}
