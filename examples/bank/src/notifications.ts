import { Component } from "weftly";
import { DurableEventListener, type Delivery } from "weftly/jobs";
import type { BankSettings } from "./app.js";
import type { Database } from "./database.js";
import type { MoneySent } from "./transfers.js";

export interface Messenger {
  /** A real provider drops a message whose `key` it has seen before. */
  send(account: string, text: string, key: string): Promise<void>;
}

@Component()
export class ConsoleMessenger implements Messenger {
  constructor(private readonly settings: BankSettings) {}

  async send(account: string, text: string): Promise<void> {
    if (this.settings.verbose) console.log(`  notification for ${account}: ${text}`);
  }
}

@Component()
export class Notifications {
  constructor(
    private readonly messenger: Messenger,
    private readonly db: Database,
  ) {}

  /**
   * Runs once the transfer has committed, even if the process is killed in between, and otherwise never.
   * After a crash it may run a second time, so both of its steps go by the delivery's id.
   */
  @DurableEventListener("notify-recipient", { concurrency: 32 })
  async onMoneySent({ from, to, amount, request }: MoneySent, delivery: Delivery): Promise<void> {
    await this.messenger.send(to, `${amount} arrived from ${from}`, delivery.id);
    const sql = "INSERT INTO notifications (id, account, request) VALUES ($1, $2, $3) ON CONFLICT (id) DO NOTHING";
    await this.db.query(sql, [delivery.id, to, request]);
  }
}
