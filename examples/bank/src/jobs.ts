import { Bean, Component, Configuration } from "weftly";
import type { JobErrorHandler, JobFailure, JobQueue } from "weftly/jobs";
import { PgBossJobQueue } from "weftly/jobs/pg-boss";
import type { TransactionManager } from "weftly/tx";
import type { BankSettings } from "./app.js";

@Configuration()
export class JobConfiguration {
  /** The queue lives in the bank's own database, so an event commits or rolls back with its transfer. */
  @Bean()
  queue(transactions: TransactionManager, { jobLease }: BankSettings): JobQueue {
    return new PgBossJobQueue(transactions, { lease: jobLease });
  }
}

/** Background work has no caller to throw to. A real bank would alert somebody here. */
@Component()
export class JobAlerts implements JobErrorHandler {
  handleError(error: unknown, failure: JobFailure): void {
    console.error(`Background work failed: ${JSON.stringify(failure)} ${error}`);
  }
}
