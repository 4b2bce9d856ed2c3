import fs from "node:fs";
import path from "node:path";
import type { WeftlyOptions } from "../../compile.js";
import {
  compilerPath,
  type Config,
  findConfig,
  nearestConfig,
  noConfigError,
  readConfig,
  withReferences,
} from "../tsconfig.js";
import type { OutputForm } from "./emit-file.js";
import { LiveProject } from "./live-project.js";

export const isInstalled = (file: string): boolean => /[\\/]node_modules[\\/]/.test(file);
export const isTypeScript = (file: string): boolean => /\.([cm]?ts|tsx)$/.test(file) && !/\.d\.[cm]?ts$/.test(file);

/** Whether an import can mean one of a project's sources. This much is known without reading a tsconfig. */
function mayMeanSource(specifier: string, importer: string): boolean {
  if (!path.isAbsolute(importer) || isInstalled(importer) || specifier.startsWith("node:")) return false;
  if (isTypeScript(importer)) return true;
  // Plain JavaScript keeps its own rules, except that it may name a source by its output.
  return /^\.\.?\/.*\.[cm]?js$/.test(specifier) && !fs.existsSync(path.resolve(importer, "..", specifier));
}

/** The projects that a bundler or Node has asked about. It finds the one that each file belongs to. */
export class Workspace {
  readonly #form: OutputForm;
  readonly #options: WeftlyOptions;
  readonly #chosenConfig: string | undefined;
  readonly #projects = new Map<string, LiveProject>();
  /** By tsconfig: it and those it references. */
  readonly #candidates = new Map<string, Config[]>();

  constructor(form: OutputForm, tsconfig: string | undefined, options: WeftlyOptions = {}) {
    this.#form = form;
    this.#options = options;
    this.#chosenConfig = tsconfig === undefined ? undefined : findConfig(tsconfig);
  }

  /** Those that have been compiled. */
  get projects(): LiveProject[] {
    return [...this.#projects.values()].filter((project) => project.isCompiled);
  }

  /** Whether Weftly compiles this file: any TypeScript source, and the JavaScript that it weaves. */
  handles(file: string): boolean {
    if (!path.isAbsolute(file) || isInstalled(file)) return false;
    if (isTypeScript(file)) return fs.existsSync(file);
    const name = compilerPath(file);
    return this.projects.some((project) => project.emits(name) && project.snapshot.compilation.planHash(name) !== "");
  }

  /** The tsconfig that holds a file's project, or that references it. */
  configAbove(file: string): string | undefined {
    return this.#chosenConfig ?? nearestConfig(path.dirname(file));
  }

  #configOf(file: string): Config | undefined {
    const start = this.configAbove(file);
    if (start === undefined) return undefined;
    const candidates = this.#candidates.get(start) ?? withReferences(readConfig(start));
    this.#candidates.set(start, candidates);
    // For a file that none lists: the project whose files lie closest to it.
    const closeness = ({ fileNames }: Config): number =>
      fileNames.reduce((best, name) => Math.max(best, sharedLength(name, file)), 0);
    return (
      candidates.findLast(({ fileNames }) => fileNames.includes(file)) ??
      candidates.find((config) => config.path === start) ??
      candidates.toSorted((one, other) => closeness(other) - closeness(one))[0]
    );
  }

  #findProject(file: string): LiveProject | undefined {
    // An application weaves all the sources that it imports, whichever tsconfig lies nearest to them.
    const open = this.projects.find((project) => project.emits(file));
    const config = open ? undefined : this.#configOf(file);
    if (!config) return open;
    const project = this.#projects.get(config.path) ?? new LiveProject(config, this.#form, this.#options);
    this.#projects.set(config.path, project);
    return project;
  }

  projectOf(file: string): LiveProject {
    const project = this.#findProject(compilerPath(file));
    if (project) return project;
    throw noConfigError(file);
  }

  /** The source file that an import means, if it is one of a project's. */
  resolve(specifier: string, importer: string): string | undefined {
    if (!mayMeanSource(specifier, importer)) return undefined;
    const found = this.#findProject(compilerPath(importer))?.resolve(specifier, compilerPath(importer));
    // webpack asks again about each answer, until nobody has another.
    return found && found !== specifier.replaceAll(path.sep, "/") ? fs.realpathSync(found) : undefined;
  }

  /** See {@link LiveProject.refresh}. */
  refresh(): string[] {
    this.#candidates.clear();
    return [...this.#projects.values()].flatMap((project) => project.refresh());
  }
}

function sharedLength(one: string, other: string): number {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return length;
}
