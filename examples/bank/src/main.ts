// A short demonstration: starts the bank on a free port, and is its only client.
import { setTimeout as sleep } from "node:timers/promises";
import { createContext } from "weftly";
import { JobQueue } from "weftly/jobs";
import { Bank } from "./app.js";
import { HttpServer } from "./server.js";

await using context = await createContext(Bank, { properties: { "bank.port": 0 } });

async function ask<Answer>(role: string, path: string, body?: object): Promise<Answer> {
  const response = await fetch(context.getBean(HttpServer).url + path, {
    method: body ? "POST" : "GET",
    headers: { "content-type": "application/json", "x-user": `${role}-1`, "x-role": role },
    body: JSON.stringify(body),
  });
  const answer = await response.json();
  if (body) console.log(`  ${response.status} ${JSON.stringify(answer)}`);
  return answer as Answer;
}

async function showBalances(): Promise<void> {
  const checking = await ask<{ balance: number }>("customer", "/accounts/checking");
  const savings = await ask<{ balance: number }>("customer", "/accounts/savings");
  console.log(`  Balances: checking ${checking.balance}, savings ${savings.balance}\n`);
}

console.log("A teller opens two accounts.");
await ask("teller", "/accounts", { id: "checking", owner: "customer-1", balance: 100 });
await ask("teller", "/accounts", { id: "savings", owner: "customer-1", balance: 50 });
await showBalances();

console.log("A transfer that commits.");
await ask("customer", "/transfers", { from: "checking", to: "savings", amount: 30 });
// The notification is sent in the background. Waiting for it keeps the output in order.
while ((await context.getBean(JobQueue).list()).length > 0) await sleep(10);
await showBalances();

console.log("A transfer that fails halfway, after the withdrawal, and is rolled back.");
await ask("customer", "/transfers", { from: "checking", to: "nowhere", amount: 20 });
await showBalances();

console.log("A customer may not open an account.");
await ask("customer", "/accounts", { id: "windfall", owner: "customer-1", balance: 1_000_000 });

console.log("\nThe audit log has kept the failures too.");
const records = await ask<{ caller: string; action: string; outcome: string }[]>("teller", "/audit");
for (const { caller, action, outcome } of records.reverse()) {
  if (!action.includes("statement")) console.log(`  ${caller} ${action}: ${outcome}`);
}
