import path from "node:path";
import type TS from "typescript";
import type { WeftlyOptions } from "../../compile.js";
import { pluginEntryOf } from "../plugin-entry.js";
import { SetupError } from "../setup-error.js";
import { type Config, readConfig } from "../tsconfig.js";
import { type Consumer, emitOptions, isCommonJs } from "./emit-options.js";
import { emitFile, hasSameOptions, isCurrent, type Output, type Snapshot, takeSnapshot } from "./snapshot.js";
import { companionsOf, pinnedRoot } from "./strays.js";

interface Served {
  readonly text: string;
  readonly plan: string;
  readonly output: Output;
}

/** A project that is asked for one file at a time, and may change between questions. It compiles on first need. */
export class LiveProject {
  readonly #consumer: Consumer;
  readonly #options: WeftlyOptions;
  /** Files that were asked for although the tsconfig leaves them out, such as tests. */
  readonly #strays = new Set<string>();
  readonly #served = new Map<string, Served>();
  readonly #stale = new Set<string>();
  /** Strays that must not run until the stale files are loaded again, however often a test runner retries. */
  readonly #refusals = new Map<string, string>();
  #config: Config;
  #pinned: WeftlyOptions = {};
  #snapshot: Snapshot | undefined;
  #resolutions: TS.ModuleResolutionCache | undefined;

  constructor(config: Config, consumer: Consumer, options: WeftlyOptions) {
    this.#consumer = consumer;
    this.#options = options;
    this.#config = { ...config, options: emitOptions(config, consumer) };
  }

  get snapshot(): Snapshot {
    return (this.#snapshot ??= this.#compile());
  }

  get isCompiled(): boolean {
    return this.#snapshot !== undefined;
  }

  #compile(): Snapshot {
    const entry = { ...this.#pinned, ...pluginEntryOf(this.#config.options), ...this.#options };
    return takeSnapshot(this.#config, entry, this.#snapshot);
  }

  #readConfig(): void {
    const { ts } = this.#config;
    const config = readConfig(this.#config.path, {}, ts);
    const strays = [...this.#strays].filter((file) => ts.sys.fileExists(file)).sort();
    const fileNames = [...new Set([...config.fileNames, ...strays])];
    this.#config = { ...config, fileNames, options: emitOptions(config, this.#consumer) };
    this.#pinned = strays.length > 0 ? pinnedRoot(config) : {};
    this.#resolutions = undefined;
  }

  #source(file: string): TS.SourceFile | undefined {
    const { program } = this.snapshot;
    const source = program.getSourceFile(file);
    return source && !source.isDeclarationFile && !program.isSourceFileFromExternalLibrary(source) ? source : undefined;
  }

  /** Whether this project emits the file, be it listed or imported. */
  emits(file: string): boolean {
    return this.#source(file) !== undefined;
  }

  isCommonJs(file: string): boolean {
    return isCommonJs(this.#config, file);
  }

  /** The source file that an import means: `./x.js` is `./x.ts`, and `paths` apply. Packages are not ours to resolve. */
  resolve(specifier: string, importer: string): string | undefined {
    const { ts, options, folder } = this.#config;
    const lenient = { ...options, module: ts.ModuleKind.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler };
    this.#resolutions ??= ts.createModuleResolutionCache(folder, (name) => name, lenient);
    const found = ts.resolveModuleName(specifier, importer, lenient, ts.sys, this.#resolutions).resolvedModule;
    if (!found || found.isExternalLibraryImport || found.extension.startsWith(".d.")) return undefined;
    return found.resolvedFileName;
  }

  /** Brings the project up to date with the disk. Returns the files, of those handed out, that must be loaded again. */
  refresh(): string[] {
    this.#update();
    const stale = [...this.#stale];
    this.#stale.clear();
    this.#refusals.clear();
    return stale;
  }

  #update(): void {
    this.#readConfig();
    const before = this.#snapshot;
    if (!before || isCurrent(before, this.#config)) return;
    const after = (this.#snapshot = this.#compile());
    const { isolatedModules, verbatimModuleSyntax, emitDecoratorMetadata } = after.config.options;
    // Otherwise other files have a say in a file's output: a const enum's values, whether an export is only a type.
    const standsAlone = (isolatedModules || verbatimModuleSyntax) && !emitDecoratorMetadata;
    const trusted = standsAlone && hasSameOptions(before.config, after.config);
    for (const [file, old] of [...this.#served]) {
      if (before.errors !== after.errors) this.#stale.add(file);
      const hasSameText = this.#source(file)?.text === old.text;
      if (hasSameText && trusted && this.#planOf(file) === old.plan) continue;
      this.#served.delete(file);
      if (!hasSameText || this.output(file).code !== old.output.code) this.#stale.add(file);
    }
  }

  #planOf(file: string): string {
    return this.snapshot.compilation.planHash(file);
  }

  /** Takes in a file that the project has not seen. It is new, or the tsconfig leaves it out. */
  #adopt(file: string): void {
    this.#update();
    if (this.#config.fileNames.includes(file)) return;
    const served = [...this.#served];
    const added = companionsOf(file, this.#config).filter((stray) => !this.#config.fileNames.includes(stray));
    for (const stray of added) this.#strays.add(stray);
    this.#update();
    const [affected] = served.find(([name, { plan }]) => this.#planOf(name) !== plan) ?? [];
    if (affected === undefined) return;
    const [name, other, config] = [file, affected, this.#config.path].map((one) => path.relative(process.cwd(), one));
    const problem = `${name} changes how ${other} is woven, but that file is already loaded.`;
    for (const stray of added) this.#refusals.set(stray, `${problem} Add it to "include" in ${config}.`);
  }

  output(file: string): Output {
    const isKnown = this.#snapshot ? this.emits(file) : this.#config.fileNames.includes(file);
    if (!isKnown) this.#adopt(file);
    const refusal = this.#refusals.get(file);
    if (refusal) throw new SetupError(refusal);
    const source = this.#source(file);
    if (!source) throw new SetupError(`${file} is not a source file of ${this.#config.path}.`);
    const served = this.#served.get(file) ?? {
      text: source.text,
      plan: this.#planOf(file),
      output: emitFile(this.snapshot, source),
    };
    this.#served.set(file, served);
    return served.output;
  }
}
