// Hands out one file at a time. It compiles a whole project at once, or takes what another process compiled.
import fs from "node:fs";
import path from "node:path";
import type { WeftlyOptions } from "../../compile.js";
import type { OutputForm } from "../live/emit-file.js";
import { isAmongTests, lateStrayMessage } from "../live/strays.js";
import { isInstalled, isTypeScript, Workspace } from "../live/workspace.js";
import { SetupError } from "../setup-error.js";
import { compilerPath, noConfigError } from "../tsconfig.js";
import { CompileError } from "./compile-error.js";
import { type CompiledProject, compiledProjectOf, type CompiledSource, isUpToDate } from "./compiled-project.js";
import { DiskCache } from "./disk-cache.js";

interface OpenProject {
  readonly compiled: CompiledProject;
  readonly cache: DiskCache;
  /** The files that led to it. Asking for the same files compiles the same project again. */
  readonly entries: readonly string[];
  /** Its key in the cache: which files were taken in besides the tsconfig's. */
  readonly additions: readonly string[];
}

const TESTS = "tests";

const withItem = (list: readonly string[], item: string): string[] => [...new Set([...list, item])];

/** The compiler knows a file by its real path, whichever symbolic link a host reached it through. */
const nameOf = (file: string): string => compilerPath(fs.existsSync(file) ? fs.realpathSync(file) : file);

export class FileCompiler {
  readonly #workspace: Workspace;
  readonly #settings: unknown;
  /** By the path of the tsconfig. */
  readonly #open = new Map<string, OpenProject>();
  /** What each file's host was last given. */
  readonly #served = new Map<string, CompiledSource | undefined>();

  constructor(form: OutputForm, tsconfig?: string, options: WeftlyOptions = {}) {
    this.#workspace = new Workspace(form, tsconfig, options);
    this.#settings = [form, options];
  }

  /** Those that have been asked about, whether they build or not. */
  get projects(): CompiledProject[] {
    return [...this.#open.values()].map(({ compiled }) => compiled);
  }

  #holderOf(file: string): CompiledProject | undefined {
    return this.projects.find(({ sources }) => sources.has(file));
  }

  /** Whether Weftly compiles this file: any TypeScript source, and the JavaScript that it weaves. */
  handles(file: string): boolean {
    if (!path.isAbsolute(file) || isInstalled(file)) return false;
    return isTypeScript(file)
      ? fs.existsSync(file)
      : !!this.#holderOf(compilerPath(file))?.sources.get(compilerPath(file));
  }

  /** The project that the file belongs to. It may have errors. */
  projectOf(file: string): CompiledProject {
    const name = this.#holderOf(file) ? file : nameOf(file);
    const known = this.#holderOf(name);
    if (known) return known;
    if (!fs.existsSync(name)) throw new SetupError(`There is no ${path.resolve(file)}.`);
    const configPath = this.#workspace.configAbove(name);
    if (!configPath) throw noConfigError(name);
    const folder = path.posix.dirname(configPath);
    const cache = new DiskCache(folder, [configPath, this.#settings]);
    const addition = isAmongTests(name, folder) ? TESTS : name;
    const read = (): OpenProject | undefined => this.#read(cache, name, addition);
    const opened = read() ?? cache.inTurn(() => read() ?? this.#compile(cache, name, addition));
    const { compiled } = opened;
    const [loaded] =
      [...this.#served].find(([other, held]) => held && differs(held, compiled.sources.get(other))) ?? [];
    if (loaded !== undefined && this.#isOpen(compiled)) {
      throw new SetupError(lateStrayMessage(name, loaded, compiled.configPath));
    }
    this.#open.set(compiled.configPath, opened);
    return compiled;
  }

  /** Whether the same project is open already, and no edit explains a difference between the two. */
  #isOpen({ configPath }: CompiledProject): boolean {
    const open = this.#open.get(configPath);
    return open !== undefined && isUpToDate(open.compiled);
  }

  #read(cache: DiskCache, file: string, addition: string): OpenProject | undefined {
    for (const open of [...this.#open.values(), undefined]) {
      const base = open?.additions ?? [];
      for (const additions of addition === TESTS ? [withItem(base, TESTS)] : [base, withItem(base, addition)]) {
        const compiled = cache.read<CompiledProject>(additions.join("\n"));
        if (!compiled?.sources.has(file) || this.#open.get(compiled.configPath) !== open) continue;
        if (isUpToDate(compiled)) return { compiled, cache, additions, entries: withItem(open?.entries ?? [], file) };
      }
    }
    return undefined;
  }

  #compile(cache: DiskCache, file: string, addition?: string): OpenProject {
    this.#workspace.refresh();
    const live = this.#workspace.projectOf(file);
    const open = this.#open.get(live.configPath);
    const entries = withItem(open?.entries ?? [], file).filter((entry) => fs.existsSync(entry));
    const isStray = entries.map((entry) => live.include(entry)).at(-1);
    const base = open?.additions ?? [];
    const additions = addition && (isStray || addition === TESTS) ? withItem(base, addition) : base;
    const compiled = compiledProjectOf(live, open?.compiled);
    if (!compiled.errors) cache.write(additions.join("\n"), compiled);
    return { compiled, cache, entries, additions };
  }

  /** @throws CompileError when the file's project has errors. */
  compile(file: string): CompiledSource & { readonly warnings: string } {
    const { sources, errors, warnings } = this.projectOf(file);
    const name = sources.has(file) ? file : nameOf(file);
    const source = sources.get(name);
    this.#served.set(name, source);
    if (errors) throw new CompileError(errors);
    if (!source) throw new SetupError(`${file} is JavaScript that Weftly leaves as it is.`);
    return { ...source, warnings };
  }

  /** The source file that an import means, if it is one of a project's. */
  resolve(specifier: string, importer: string): string | undefined {
    const name = compilerPath(importer);
    const imports = this.#holderOf(name)?.sources.get(name)?.imports;
    const known = imports?.find((each) => each.specifier === specifier);
    return known ? known.file : this.#workspace.resolve(specifier, importer);
  }

  /** The source that some compiled file in this folder means by an import. It never loads TypeScript. */
  knownImport(specifier: string, folder: string): string | undefined {
    return this.projects.map(({ imports }) => imports.get(compilerPath(folder))?.get(specifier)).find(Boolean);
  }

  /** Brings the projects up to date with the disk. Returns the files, of those handed out, that must be loaded again. */
  refresh(): string[] {
    for (const [configPath, open] of [...this.#open]) {
      if (isUpToDate(open.compiled)) continue;
      const { cache, additions, compiled } = open;
      const entry = [...open.entries, ...compiled.sources.keys()].find((file) => fs.existsSync(file));
      const read = (): OpenProject | undefined => {
        const newer = cache.read<CompiledProject>(additions.join("\n"));
        return newer?.configPath === configPath && isUpToDate(newer) ? { ...open, compiled: newer } : undefined;
      };
      const next = entry && cache.inTurn(() => read() ?? this.#compile(cache, entry));
      this.#open.delete(configPath);
      if (next) this.#open.set(next.compiled.configPath, next);
    }
    const stale = [...this.#served].flatMap(([file, held]) => {
      const now = this.#holderOf(file)?.sources.get(file);
      return held === now || (held && now && !differs(held, now)) ? [] : file;
    });
    for (const file of stale) this.#served.delete(file);
    return stale;
  }
}

function differs(held: CompiledSource, now: CompiledSource | undefined): boolean {
  return now !== undefined && (held.code !== now.code || held.map.mappings !== now.map.mappings);
}
