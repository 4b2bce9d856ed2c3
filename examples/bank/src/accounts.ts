import { Autowired, Service, Transactional } from "weftly";
import { Validated } from "weftly/validation";
import { z } from "zod";
import type { Database } from "./database.js";
import { Refusal } from "./refusal.js";
import { Secured, type Caller } from "./security.js";
import type { Transfer, TransferService } from "./transfers.js";

export const name = z.string().regex(/^[\w-]{1,64}$/);
export const cents = z.int().min(0).max(100_000_000);

export interface Account {
  id: string;
  owner: string;
  /** In cents. */
  balance: number;
}

@Service()
export class AccountService {
  // TransferService needs this service too. A cycle only has to have one field in it.
  @Autowired() private readonly transfers!: TransferService;

  constructor(
    private readonly db: Database,
    private readonly caller: Caller,
  ) {}

  @Secured({ roles: ["teller"] })
  @Validated(z.object({ id: name, owner: name, balance: cents }))
  @Transactional()
  async open({ id, owner, balance }: Account): Promise<Account> {
    const sql = "INSERT INTO accounts VALUES ($1, $2, $3) ON CONFLICT DO NOTHING RETURNING *";
    const [account] = (await this.db.query<Account>(sql, [id, owner, balance])).rows;
    if (!account) throw new Refusal(409, `Account ${id} exists already.`);
    return account;
  }

  @Secured({ roles: ["customer", "teller"] })
  @Validated(name)
  @Transactional({ readOnly: true, isolation: "REPEATABLE_READ" })
  async statement(id: string): Promise<Account & { transfers: Transfer[] }> {
    const account = await this.#callersAccount(id);
    return { ...account, transfers: await this.transfers.latest(id) };
  }

  /** Always in one order, so that opposite transfers cannot deadlock. */
  @Transactional({ propagation: "MANDATORY" })
  async lock(...ids: string[]): Promise<void> {
    await this.db.query("SELECT FROM accounts WHERE id = ANY($1) ORDER BY id FOR UPDATE", [ids]);
  }

  @Transactional({ propagation: "MANDATORY" })
  async withdraw(id: string, amount: number): Promise<void> {
    const { balance } = await this.#callersAccount(id);
    if (balance < amount) throw new Refusal(422, `Account ${id} has too little money.`);
    await this.db.query("UPDATE accounts SET balance = balance - $2 WHERE id = $1", [id, amount]);
  }

  @Transactional({ propagation: "MANDATORY" })
  async deposit(id: string, amount: number): Promise<void> {
    const sql = "UPDATE accounts SET balance = balance + $2 WHERE id = $1 RETURNING id";
    if ((await this.db.query(sql, [id, amount])).rows.length === 0)
      throw new Refusal(404, `There is no account ${id}.`);
  }

  async #callersAccount(id: string): Promise<Account> {
    const [account] = (await this.db.query<Account>("SELECT * FROM accounts WHERE id = $1", [id])).rows;
    if (!account) throw new Refusal(404, `There is no account ${id}.`);
    if (account.owner === this.caller.name || this.caller.role === "teller") return account;
    throw new Refusal(403, `Account ${id} is not yours.`);
  }
}
