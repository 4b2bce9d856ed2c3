import { Component, TransactionalEventListener } from "weftly";
import type { BankSettings } from "./app.js";
import type { MoneySent } from "./transfers.js";

export interface Messenger {
  send(account: string, text: string): Promise<void>;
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
  constructor(private readonly messenger: Messenger) {}

  /** Runs once the transfer has committed, and otherwise never. A lost message does not fail the transfer. */
  @TransactionalEventListener()
  async onMoneySent({ from, to, amount }: MoneySent): Promise<void> {
    await this.messenger.send(to, `${amount} arrived from ${from}`).catch(console.error);
  }
}
