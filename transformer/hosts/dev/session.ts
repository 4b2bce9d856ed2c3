// `weftly dev`: one warm compiler, and a program that is closed and started again after each edit.
import path from "node:path";
import { type CompiledProject, isUpToDate } from "../file-compiler/compiled-project.js";
import { FileCompiler } from "../file-compiler/file-compiler.js";
import { changedFiles, stampOf } from "../live/disk-state.js";
import { isAmongTests } from "../live/strays.js";
import { withSubfolders } from "../live/watched.js";
import { sourceRunnerForm } from "../loader/form.js";
import { SetupError } from "../setup-error.js";
import { compilerPath } from "../tsconfig.js";
import { FolderWatcher } from "./folder-watcher.js";
import { type Launch, Program } from "./program.js";

/** Editors and `git checkout` write in bursts. */
const QUIET_MS = 20;
/** Of the resources that a program reads, these restart it. Others may be data that it writes itself. */
const SETTINGS = /\.(properties|ya?ml|json|xml|env)$|[\\/]\.env[^\\/]*$/;
/** Below a source folder, these restart it even if the build never read them. */
const SOURCES = /[\\/][^.\\/][^\\/]*\.([cm]?jsx?|properties|ya?ml|xml)$/;

const say = (text: string): void => console.log(`[weftly] ${text}`);

export class DevSession {
  readonly #launch: Launch;
  readonly #compiler: FileCompiler;
  readonly #watcher = new FolderWatcher((file) => this.#notice(file));
  /** The files that the program reads when it starts, with their stamps at that time. */
  readonly #settings = new Map<string, string>();
  readonly #touched = new Set<string>();
  #project: CompiledProject | undefined;
  /** Whether the last attempt failed before the project could be compiled, so that any edit is worth another. */
  #isBroken = false;
  #program: Program | undefined;
  #timer: NodeJS.Timeout | undefined;
  #work: Promise<void> = Promise.resolve();
  #isClosed = false;

  /** `alsoWatched` are files that restart the program, besides those that it is known to read. */
  constructor(launch: Launch, alsoWatched: readonly string[]) {
    this.#launch = launch;
    this.#compiler = new FileCompiler(sourceRunnerForm, launch.tsconfig);
    for (const file of alsoWatched) this.#settings.set(path.resolve(file), "");
  }

  /** @throws SetupError if there is no project to watch. */
  async start(): Promise<void> {
    this.#project = this.#compiler.projectOf(this.#launch.entry);
    await this.#restart();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    await this.#work;
    this.#watcher.watch([]);
    await this.#stopProgram();
  }

  #notice(file?: string): void {
    if (file) this.#touched.add(file);
    clearTimeout(this.#timer);
    if (this.#isClosed) return;
    this.#timer = setTimeout(() => (this.#work = this.#work.then(() => this.#restartIfChanged())), QUIET_MS);
  }

  #isLooseSource(file: string): boolean {
    const { watched, configPath } = this.#project!;
    const isInside = watched.folders.some((folder) => file.startsWith(folder + path.sep));
    return isInside && SOURCES.test(file) && !isAmongTests(compilerPath(file), path.posix.dirname(configPath));
  }

  async #restartIfChanged(): Promise<void> {
    if (this.#isClosed) return;
    const touched = [...this.#touched];
    this.#touched.clear();
    const project = this.#project!;
    const [cause] = this.#isBroken
      ? touched
      : [
          ...changedFiles({ stamps: this.#settings, lookups: new Map() }),
          ...touched.filter((file) => this.#isLooseSource(file) && !project.stamps.has(compilerPath(file))),
          ...touched.filter((file) => (project.stamps.get(compilerPath(file)) ?? stampOf(file)) !== stampOf(file)),
        ];
    // A folder that has just appeared must be watched before it is looked into.
    if (!cause) this.#watch();
    if (!cause && (this.#isBroken || isUpToDate(project))) return;
    say(cause ? `${path.relative(process.cwd(), cause)} changed. Restarting.` : "The project changed. Restarting.");
    await this.#restart();
  }

  async #stopProgram(): Promise<void> {
    const program = this.#program;
    this.#program = undefined;
    if (program && !(await program.stop())) say("The program did not close within 10 seconds, and was killed.");
  }

  async #restart(): Promise<void> {
    await this.#stopProgram();
    if (this.#isClosed) return;
    for (const file of this.#settings.keys()) this.#settings.set(file, stampOf(file));
    const program = (this.#program = new Program(this.#launch, {
      lookedFor: (file) => this.#watchSettings(file),
      ended: (how) => say(`The program ended ${how}. Waiting for changes.`),
    }));
    const problems = this.#compile();
    if (problems) {
      console.log(problems);
      say("The project does not build. Waiting for changes.");
      await this.#stopProgram();
    } else program.start();
    this.#watch();
    // An edit during the compilation may lie in a folder that was not watched yet.
    this.#notice();
  }

  /** Returns what keeps the program from running. The program itself prints the warnings of a build that passes. */
  #compile(): string {
    try {
      this.#compiler.refresh();
      this.#project = this.#compiler.projectOf(this.#launch.entry);
      this.#isBroken = false;
      return this.#project.errors && [this.#project.warnings, this.#project.errors].filter(Boolean).join("\n");
    } catch (error) {
      this.#isBroken = true;
      return error instanceof SetupError ? error.message : String((error as Error).stack ?? error);
    }
  }

  #watchSettings(file: string): void {
    if (!SETTINGS.test(file) || this.#settings.has(file)) return;
    this.#settings.set(file, stampOf(file));
    this.#watch();
  }

  #watch(): void {
    if (this.#isClosed) return;
    const { watched, listing } = this.#project!;
    const skipped = listing.skipped.map((folder) => path.resolve(folder));
    this.#watcher.watch([
      ...[...watched.files, ...this.#settings.keys()].map((file) => path.dirname(file)),
      ...listing.folders.flatMap((folder) => withSubfolders(path.resolve(folder), skipped)),
    ]);
  }
}
