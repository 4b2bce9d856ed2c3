import { type ChildProcess, spawn } from "node:child_process";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { packageFolder } from "../../own-package.js";
import { DEV_MARK, type Order, type Report } from "./messages.js";

/** How to run the user's program. */
export interface Launch {
  readonly entry: string;
  readonly args: readonly string[];
  readonly nodeFlags: readonly string[];
  /** Modules to load before the entry. They may be TypeScript too. */
  readonly imports: readonly string[];
  readonly tsconfig: string | undefined;
}

export interface ProgramListener {
  lookedFor(file: string): void;
  /** It ended without being asked to. */
  ended(how: string): void;
}

const STOP_LIMIT_MS = 10_000;

const preloads = ["loader/register.js", "dev/preload.js"].map(
  (name) => pathToFileURL(path.join(packageFolder, "dist/transformer/hosts", name)).href,
);

/** One run of the user's program. Its process waits for `start`, and takes its code from the cache on the disk. */
export class Program {
  readonly #child: ChildProcess;
  readonly #exited: Promise<void>;
  #isStarted = false;
  #isStopping = false;

  constructor({ entry, args, nodeFlags, imports, tsconfig }: Launch, listener: ProgramListener) {
    const importFlags = [...preloads, ...imports].flatMap((module) => ["--import", module]);
    this.#child = spawn(process.execPath, [...nodeFlags, ...importFlags, entry, ...args], {
      stdio: ["inherit", "inherit", "inherit", "ipc"],
      env: { ...process.env, [DEV_MARK]: "1", ...(tsconfig && { WEFTLY_TSCONFIG: tsconfig }) },
    });
    this.#child.on("message", (report: Report | undefined) => {
      if (report?.weftly === "resource") listener.lookedFor(report.file);
    });
    this.#exited = new Promise((resolve) => {
      const end = (how: string): void => {
        if (!this.#isStopping) listener.ended(how);
        resolve();
      };
      this.#child.once("exit", (status, signal) => end(signal ? `on ${signal}` : `with status ${status}`));
      this.#child.on("error", (error) => end(`because of ${error.message}`));
    });
  }

  #order(weftly: Order["weftly"]): void {
    // The program may end at any moment, and then there is nobody left to tell.
    if (this.#child.connected) this.#child.send({ weftly } satisfies Order, () => {});
  }

  start(): void {
    this.#isStarted = true;
    this.#order("start");
  }

  /** Waits until the process has ended. Returns false if it had to be killed for not closing in time. */
  async stop(): Promise<boolean> {
    this.#isStopping = true;
    if (this.#isStarted && this.#child.connected) this.#order("stop");
    else this.#child.kill();
    let isInTime = true;
    const timer = setTimeout(() => {
      isInTime = false;
      this.#child.kill("SIGKILL");
    }, STOP_LIMIT_MS);
    await this.#exited;
    clearTimeout(timer);
    return isInTime;
  }
}
