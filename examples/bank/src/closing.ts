import { Component } from "weftly";
import { Scheduled, type Tick } from "weftly/jobs";
import type { Database } from "./database.js";

@Component()
export class Closing {
  constructor(private readonly db: Database) {}

  /** Notes how much money the bank holds. However many processes run, each tick adds one row. */
  @Scheduled({ fixedRate: "${bank.closing-interval}", exclusive: true })
  async recordTotal({ scheduledAt }: Tick): Promise<void> {
    const sql = "INSERT INTO closings (tick, total) SELECT $1, coalesce(sum(balance), 0) FROM accounts";
    await this.db.query(sql, [scheduledAt]);
  }
}
