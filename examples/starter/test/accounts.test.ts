import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createContext } from "weftly";
import { Accounts } from "../src/accounts.js";
import { App } from "../src/app.js";

const context = await createContext(App);
const accounts = context.getBean(Accounts);
after(() => context.close());

test("a transfer moves money", async () => {
  await accounts.transfer("checking", "savings", 30);
  assert.deepEqual(await accounts.balances(), { checking: 70, savings: 30 });
});

test("a transfer that fails halfway changes nothing", async () => {
  const before = await accounts.balances();
  await assert.rejects(accounts.transfer("checking", "savings", 500), /too little money/);
  assert.deepEqual(await accounts.balances(), before);
});
