import { Service, Transactional, type ApplicationEventPublisher } from "weftly";
import { Validated } from "weftly/validation";
import { cents, name, type AccountService } from "./accounts.js";
import type { Database } from "./database.js";
import { Secured, type Caller } from "./security.js";

export interface Transfer {
  id: number;
  from: string;
  to: string;
  amount: number;
  /** The id of the request that made it. */
  request: string;
}

export class MoneySent {
  constructor(
    readonly from: string,
    readonly to: string,
    readonly amount: number,
    readonly request: string,
  ) {}
}

@Service()
export class TransferService {
  constructor(
    private readonly accounts: AccountService,
    private readonly db: Database,
    private readonly caller: Caller,
    private readonly events: ApplicationEventPublisher,
  ) {}

  @Secured({ roles: ["customer"] })
  @Validated({ schemas: { from: name, to: name, amount: cents.positive() } })
  @Transactional()
  async transfer(from: string, to: string, amount: number): Promise<Transfer> {
    await this.accounts.lock(from, to);
    await this.accounts.withdraw(from, amount);
    await this.events.publishEvent(new MoneySent(from, to, amount, this.caller.requestId));
    // If this fails, the withdrawal is undone, and so is the storing of the event.
    await this.accounts.deposit(to, amount);
    const sql = `INSERT INTO transfers ("from", "to", amount, request) VALUES ($1, $2, $3, $4) RETURNING *`;
    return (await this.db.query<Transfer>(sql, [from, to, amount, this.caller.requestId])).rows[0]!;
  }

  async latest(account: string): Promise<Transfer[]> {
    const sql = `SELECT * FROM transfers WHERE $1 IN ("from", "to") ORDER BY id DESC LIMIT 10`;
    return (await this.db.query<Transfer>(sql, [account])).rows;
  }
}
