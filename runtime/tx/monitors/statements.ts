import { ConnectionMonitor } from "./monitor.js";
import { transactionControls } from "./transaction-control.js";

/** For a library that hides PostgreSQL's answers. It goes by each statement's text, and by whether it failed. */
export class StatementMonitor extends ConnectionMonitor {
  #pending = 0;

  get running(): boolean {
    return this.#pending > 0;
  }

  /** Follows a statement, and gives its answer. */
  async follow<T>(sql: string, send: () => PromiseLike<T>): Promise<T> {
    const controls = transactionControls(sql, "postgres");
    if (controls.includes("end")) this.noteEnd("unknown");
    // A script that fails may never reach its COMMIT.
    if (controls.includes("begin")) this.inTransaction = true;
    this.#pending++;
    try {
      const answer = await send();
      if (controls.at(-1) === "end") this.inTransaction = false;
      return answer;
    } catch (error) {
      this.noteError(error);
      throw error;
    } finally {
      if (--this.#pending === 0) this.noteIdle();
    }
  }
}
