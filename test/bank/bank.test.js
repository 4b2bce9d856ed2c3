// One file, because each part needs the bank built, and files run side by side.
import { exec, execFile } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";
import { expect } from "chai";
import { orSkip } from "../support/databases.js";
import { repository } from "../support/project.js";
import { TICK } from "./load/bank-process.js";
import { judge } from "./load/judge.js";
import { runScenario } from "./load/scenario.js";

const bank = path.join(repository, "examples/bank");
const npm = (command, cwd) => promisify(exec)(`npm ${command}`, { cwd });

describe("examples/bank", () => {
  before(() => npm("run build:bank", repository));

  it("shows a transfer that commits, and one that fails halfway and changes nothing", async () => {
    const env = { ...process.env, BANK_DATABASE_URL: undefined, BANK_VERBOSE: undefined };
    const { stdout, stderr } = await promisify(execFile)(process.execPath, [`${bank}/dist/main.js`], {
      cwd: bank,
      env,
    });
    expect(stderr).to.equal("");
    expect(stdout.match(/checking \d+, savings \d+|notification.*|audit: AccountService.withdraw.*/g)).to.deep.equal([
      "checking 100, savings 50",
      'audit: AccountService.withdraw("checking",30)',
      "notification for savings: 30 arrived from checking",
      "checking 70, savings 80",
      'audit: AccountService.withdraw("checking",20)',
      "checking 70, savings 80",
    ]);
    expect(stdout).to.contain('transfer("checking","nowhere",20): There is no account nowhere.');
  });

  it("passes its own tests, under node --test", async () => {
    expect((await npm("test", bank)).stdout).to.match(/pass 6\n.* fail 0\n/);
  });

  describe("under a short load", () => {
    let outcome;
    before(async function () {
      this.timeout(240_000);
      outcome = await orSkip(this, () => runScenario({ requests: 2000, clients: 100, seconds: 200 }));
    });

    const broken = (changes) =>
      Object.entries(judge({ ...outcome, ...changes })).filter(([, breaches]) => breaches.length > 0);

    it("keeps every promise through SIGKILL and SIGTERM", () => {
      expect(broken().map(([promise, breaches]) => [promise, breaches.slice(0, 3)])).to.deep.equal([]);
    });

    it("would notice if it did not", () => {
      const { accounts, transfers, audit, held, samples, notifications, closings } = outcome;
      const noticed = (changes) => broken(changes).map(([promise]) => promise);
      const first = (rows, change) => [{ ...rows[0], ...change }, ...rows.slice(1)];
      const grown = samples[0].map((sample) => ({ ...sample, heap: sample.heap * 1.5 }));
      expect(noticed({ accounts: first(accounts, { balance: 0 }) })).to.include("no money is made or lost");
      expect(noticed({ transfers: transfers.slice(200) })).to.include("every acknowledged transfer is there");
      expect(noticed({ audit: first(audit, { caller: "other" }) })).to.include("no request sees another's scoped bean");
      expect(noticed({ held: first(held, { answer: undefined }) })).to.include("requests in flight finish on SIGTERM");
      expect(noticed({ notifications: notifications.slice(1) })).to.include("every committed transfer is notified");
      expect(noticed({ notifications: first(notifications, { request: "r10" }) })).to.include("no other is notified");
      const once = "the exclusive job runs once for each tick";
      const later = (ticks) => ({ ...closings[0], tick: new Date(+closings.at(-1).recorded + ticks * TICK) });
      expect(noticed({ closings: [...closings, closings[0]] })).to.include(once);
      expect(noticed({ closings: [...closings, later(5)] })).to.include(once);
      expect(noticed({ samples: [samples[0], grown] })).to.include("the heap stays flat");
    });
  });
});
