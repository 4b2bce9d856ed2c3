import type TS from "typescript";
import type { WeftlyOptions } from "../../compile.js";
import { pluginEntryOf } from "../plugin-entry.js";
import { SetupError } from "../setup-error.js";
import { type Config, readConfig } from "../tsconfig.js";
import { emitFile, type Output, type OutputForm } from "./emit-file.js";
import { emitOptions, isCommonJs } from "./emit-options.js";
import { keepsOtherOutputs } from "./outline.js";
import { hasSameOptions, isCurrent, type Snapshot, takeSnapshot } from "./snapshot.js";
import { companionsOf, lateStrayMessage, pinnedRoot } from "./strays.js";

interface Emitted {
  readonly text: string;
  readonly plan: string;
  readonly output: Output;
}

/** A project that is asked for one file at a time, and may change between questions. It compiles on first need. */
export class LiveProject {
  readonly #form: OutputForm;
  readonly #options: WeftlyOptions;
  /** Files that were asked for although the tsconfig leaves them out, such as tests. */
  readonly #strays = new Set<string>();
  readonly #emitted = new Map<string, Emitted>();
  /** The files whose output a host has been given, and may still hold. */
  readonly #served = new Set<string>();
  readonly #stale = new Set<string>();
  /** Strays that must not run until the stale files are loaded again, however often a test runner retries. */
  readonly #refusals = new Map<string, string>();
  #config: Config;
  #pinned: WeftlyOptions = {};
  #snapshot: Snapshot | undefined;
  #resolutions: TS.ModuleResolutionCache | undefined;

  constructor(config: Config, form: OutputForm, options: WeftlyOptions) {
    this.#form = form;
    this.#options = options;
    this.#config = { ...config, options: emitOptions(config, form.consumer) };
  }

  get snapshot(): Snapshot {
    return (this.#snapshot ??= this.#compile());
  }

  get configPath(): string {
    return this.#config.path;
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
    this.#config = { ...config, fileNames, options: emitOptions(config, this.#form.consumer) };
    this.#pinned = strays.length > 0 ? pinnedRoot(config) : {};
    this.#resolutions = undefined;
  }

  /** Whether the tsconfig's globs still find the files that were compiled. */
  listsSameFiles(): boolean {
    const { ts, path, fileNames } = this.snapshot.config;
    const compiled = new Set(fileNames);
    return readConfig(path, {}, ts).fileNames.every((file) => compiled.has(file));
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
    const trusted =
      hasSameOptions(before.config, after.config) && keepsOtherOutputs(after.config.ts, before.program, after.program);
    for (const [file, old] of [...this.#emitted]) {
      const isServed = this.#served.has(file);
      if (isServed && before.errors !== after.errors) this.#stale.add(file);
      const source = this.#source(file);
      const hasSameText = source?.text === old.text;
      const hasSameFormat = source?.impliedNodeFormat === before.program.getSourceFile(file)?.impliedNodeFormat;
      if (hasSameText && hasSameFormat && trusted && this.#planOf(file) === old.plan) continue;
      this.#emitted.delete(file);
      if (!hasSameText) this.#served.delete(file);
      if (isServed && (!hasSameText || this.#emit(file).code !== old.output.code)) this.#stale.add(file);
    }
  }

  #planOf(file: string): string {
    return this.snapshot.compilation.planHash(file);
  }

  /** Takes in a file that the project has not seen. It is new, or the tsconfig leaves it out. */
  #adopt(file: string): void {
    this.#update();
    if (this.#config.fileNames.includes(file)) return;
    const plans = [...this.#served].map((name) => [name, this.#planOf(name)] as const);
    const added = companionsOf(file, this.#config).filter((stray) => !this.#config.fileNames.includes(stray));
    for (const stray of added) this.#strays.add(stray);
    this.#update();
    const [affected] = plans.find(([name, plan]) => this.#planOf(name) !== plan) ?? [];
    if (affected === undefined) return;
    for (const stray of added) this.#refusals.set(stray, lateStrayMessage(file, affected, this.#config.path));
  }

  /** Makes the file part of the project. Returns whether the tsconfig leaves it out. */
  include(file: string): boolean {
    const isKnown = this.#snapshot ? this.emits(file) : this.#config.fileNames.includes(file);
    if (!isKnown) this.#adopt(file);
    if (!this.emits(file)) throw new SetupError(`${file} is not a source file of ${this.#config.path}.`);
    return this.#strays.has(file);
  }

  #emit(file: string): Output {
    const source = this.#source(file)!;
    const emitted = this.#emitted.get(file) ?? {
      text: source.text,
      plan: this.#planOf(file),
      output: emitFile(this.snapshot, source, this.#form),
    };
    this.#emitted.set(file, emitted);
    return emitted.output;
  }

  /** A file's output, for a host that will hold it until {@link refresh} says otherwise. */
  output(file: string): Output {
    this.include(file);
    const refusal = this.#refusals.get(file);
    if (refusal) throw new SetupError(refusal);
    this.#served.add(file);
    return this.#emit(file);
  }

  /** The output of every TypeScript source, and of the JavaScript that is woven. */
  allOutputs(): Map<string, Output> {
    const names = this.snapshot.program.getSourceFiles().map(({ fileName }) => fileName);
    const compiled = names.filter((name) => this.emits(name) && (/\.[cm]?tsx?$/.test(name) || this.#planOf(name)));
    return new Map(compiled.map((name) => [name, this.#emit(name)]));
  }
}
