import assert from "node:assert/strict";
import { after, it } from "node:test";
import { createTestContext, fake } from "weftly/testing";
import type { TransactionManager } from "weftly/tx";
import { AccountService } from "../src/accounts.js";
import { Bank } from "../src/app.js";
import { Audit, AuditLog } from "../src/audit.js";
import { Closing } from "../src/closing.js";
import type { Database } from "../src/database.js";
import type { Messenger } from "../src/notifications.js";
import { HttpServer } from "../src/server.js";
import { MoneySent, TransferService } from "../src/transfers.js";

const sent: string[] = [];

// Without `env`, a BANK_DATABASE_URL in the shell would send the tests to a real database.
const settings = { env: {}, properties: { bank: { port: 0, verbose: false } } };
const bank = await createTestContext(Bank, {
  ...settings,
  fakes: [fake<Messenger>({ send: async (account, text) => void sent.push(`${account}: ${text}`) })],
});
after(() => bank.close());

const accounts = bank.getBean(AccountService);
const transfers = bank.getBean(TransferService);

const as = <T>(role: string, work: () => Promise<T>, user = `${role}-1`): Promise<T> =>
  bank.withRequest({ headers: { "x-user": user, "x-role": role, "x-request-id": "test" } }, work);

const balances = (...ids: string[]): Promise<number[]> =>
  as("teller", () => Promise.all(ids.map(async (id) => (await accounts.statement(id)).balance)));

async function open(...ids: string[]): Promise<void> {
  for (const id of ids) await as("teller", () => accounts.open({ id, owner: "customer-1", balance: 100 }));
}

// Each of these opens the same accounts, because nothing that it writes is kept.
it("moves money", () =>
  bank.withRollback(async () => {
    await open("a", "b");
    bank.clearEvents();
    await as("customer", () => transfers.transfer("a", "b", 30));
    assert.deepEqual(await balances("a", "b"), [70, 130]);
    assert.deepEqual(bank.events, [new MoneySent("a", "b", 30, "test")]);
  }));

it("refuses an overdraft, another's account and the wrong role", () =>
  bank.withRollback(async () => {
    await open("a", "b");
    const send = (amount: number) => () => transfers.transfer("a", "b", amount);
    await assert.rejects(as("customer", send(101)), /too little money/);
    await assert.rejects(as("customer", send(1), "customer-2"), /not yours/);
    await assert.rejects(as("teller", send(1)), /Only a customer/);
    assert.deepEqual(await balances("a", "b"), [100, 100]);
  }));

it("records the total of all balances", () =>
  bank.withRollback(async () => {
    await open("a", "b");
    await bank.runScheduled(Closing, "recordTotal");
    const { rows } = await bank.getBean<Database>().query("SELECT total::int FROM closings");
    assert.deepEqual(rows, [{ total: 200 }]);
  }));

// These need real commits and rollbacks.
it("notifies after a commit, and keeps only the audit record of a rollback", async () => {
  await open("c", "d");
  await as("customer", () => transfers.transfer("c", "d", 10));
  await assert.rejects(as("customer", () => transfers.transfer("c", "nowhere", 20)));
  const [record] = await as("teller", () => bank.getBean(AuditLog).latest());
  assert.equal(record?.outcome, "There is no account nowhere.");
  assert.deepEqual(await balances("c", "d"), [90, 110]);
  await bank.deliverPending();
  assert.deepEqual(sent, ["d: 10 arrived from c"]);
});

it("answers over HTTP", async () => {
  const post = async (role: string, body: string): Promise<number> => {
    const headers = { "content-type": "application/json", "x-role": role };
    return (await fetch(`${bank.getBean(HttpServer).url}/accounts`, { method: "POST", headers, body })).status;
  };
  const account = JSON.stringify({ id: "e", owner: "customer-1", balance: 5 });
  assert.equal(await post("customer", account), 403);
  assert.equal(await post("teller", account), 201);
  assert.equal(await post("teller", account), 409);
  assert.equal(await post("teller", account.replace("5", "-5")), 400);
  assert.equal(await post("teller", "{"), 400);
});

it("runs one service with no server, no audit and no database", async () => {
  await using slice = await createTestContext(Bank, {
    ...settings,
    only: AccountService,
    fakes: [fake<Database>({ query: async () => ({ rows: [] }) }), fake<TransactionManager>({})],
    withoutAspects: [Audit],
  });
  const statement = () => slice.getBean(AccountService).statement("a");
  await assert.rejects(slice.withRequest({ headers: { "x-role": "teller" } }, statement), /There is no account a/);
  await assert.rejects(slice.withRequest(statement), /Only a customer or teller/);
});
