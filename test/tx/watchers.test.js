import { expect } from "chai";
import { detach, TransactionManager } from "../../dist/runtime/tx/index.js";
import { transactions } from "../../dist/runtime/tx/watchers.js";

function managerOf(log = []) {
  const logged = (command) => () => void log.push(command);
  return new TransactionManager({
    begin: logged("begin"),
    commit: logged("commit"),
    rollback: logged("rollback"),
    isolationLevels: ["READ_COMMITTED", "REPEATABLE_READ"],
    defaultIsolation: "READ_COMMITTED",
  });
}

describe("what other parts see of transactions", () => {
  it("runs a watcher inside the transaction, tells it the end, and lets it follow detach()", async () => {
    const log = [];
    const watcher = {
      watch: (method) => ({
        around: (status, run) => (log.push(`${method} ${status.isNewTransaction}`), run()),
        ended: (failure) => log.push(`ended ${failure?.error}`),
      }),
      detach: (work) => (log.push("detach"), work()),
    };
    const manager = managerOf(log);
    transactions.watchers.add(watcher);
    try {
      expect(await manager.execute({ name: "first" }, () => detach(() => 1))).to.equal(1);
      await manager.execute({ name: "second" }, () => Promise.reject("no")).catch(() => {});
    } finally {
      transactions.watchers.delete(watcher);
    }
    expect(log.join()).to.equal("begin,first true,detach,commit,ended undefined,begin,second true,rollback,ended no");
  });

  it("lists the transaction of each manager, but none that is suspended", async () => {
    const [first, second] = [managerOf(), managerOf()];
    const seen = () => transactions.open().map(({ status, readsSnapshot }) => `${status.name} ${readsSnapshot}`);
    await first.execute({ name: "outer" }, () =>
      second.execute({ name: "other", isolation: "REPEATABLE_READ" }, async () => {
        expect(await first.execute(seen)).to.deep.equal(["outer false", "other true"]);
        expect(await first.execute({ propagation: "NOT_SUPPORTED" }, seen)).to.deep.equal(["other true"]);
      }),
    );
    expect(seen()).to.deep.equal([]);
  });
});
