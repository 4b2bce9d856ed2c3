import { PostConstruct, Service, Transactional } from "weftly";
import type { PgliteClient } from "weftly/tx/pglite";

/** A request that cannot be carried out. Its message is meant for the caller. */
export class Refusal extends Error {}

@Service()
export class Accounts {
  constructor(private readonly db: PgliteClient) {}

  @PostConstruct()
  async createTable(): Promise<void> {
    await this.db.query("CREATE TABLE IF NOT EXISTS account (name text PRIMARY KEY, balance integer NOT NULL)");
    await this.db.query("INSERT INTO account VALUES ('checking', 100), ('savings', 0) ON CONFLICT DO NOTHING");
  }

  async balances(): Promise<Record<string, number>> {
    const { rows } = await this.db.query<{ name: string; balance: number }>("SELECT * FROM account ORDER BY name");
    return Object.fromEntries(rows.map(({ name, balance }) => [name, balance]));
  }

  /** If the second step throws, the first is rolled back. */
  @Transactional()
  async transfer(from: string, to: string, amount: number): Promise<void> {
    if (!Number.isInteger(amount) || amount < 1 || amount > 1_000_000) {
      throw new Refusal("The amount must be a whole number from 1 to 1000000.");
    }
    await this.add(to, amount);
    await this.add(from, -amount);
  }

  private async add(name: string, amount: number): Promise<void> {
    const update = "UPDATE account SET balance = balance + $1 WHERE name = $2 RETURNING balance";
    const [account] = (await this.db.query<{ balance: number }>(update, [amount, name])).rows;
    if (!account) throw new Refusal(`There is no account "${name}".`);
    if (account.balance < 0) throw new Refusal(`The account "${name}" has too little money.`);
  }
}
