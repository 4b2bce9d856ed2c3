// What a new user types, taken from the README, on the packed package and npm's default TypeScript.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { writeFiles } from "../support/project.js";
import { blocksOf, filesOf } from "./support/docs.js";
import { emptyFolder, shell, tarball } from "./support/packed.js";
import { failed, start, succeeded } from "./support/processes.js";
import { describeInFullMatrix, itInFullMatrix } from "./support/tools.js";

const blocks = blocksOf("README.md");
const after = (block) => blocks[blocks.indexOf(block) + 1];
const commandsWith = (text) => blocks.find(({ language, code }) => language === "sh" && code.includes(text));

function type(folder, { code }) {
  const script = code.replace(/path\/to\/weftly-\S+\.tgz/, tarball());
  return shell(folder, `set -e\n${script}`);
}

describe("the README's first application", function () {
  this.timeout(400_000);

  function followReadme(before) {
    const folder = emptyFolder();
    succeeded(shell(folder, before));
    expect(succeeded(type(folder, commandsWith("weftly init")))).to.not.match(/warn|Left for you/);
    writeFiles(folder, filesOf("README.md"));
    const running = commandsWith("node dist/main.js");
    expect(succeeded(type(folder, running)).endsWith(after(running).code)).to.equal(true);
    return folder;
  }

  itInFullMatrix("runs in an empty folder", () => void followReadme("true"));

  itInFullMatrix("runs after npm init -y", () => void followReadme("npm init -y"));

  it("runs after tsc --init, fails as shown without its component, and runs without the compiler", () => {
    const folder = followReadme("npm init -y && npm install --save-dev typescript && npx tsc --init");

    const orders = "src/shop/orders.ts";
    writeFiles(folder, { [orders]: filesOf("README.md")[orders].replace("@Component()\n", "") });
    const shown = blocks.find(({ code }) => code.includes("error TS77001")).code;
    expect(failed(shell(folder, "npx weftly build --outDir broken"))).to.equal(shown);

    writeFiles(folder, { ...filesOf("README.md"), "src/typo.ts": 'export const count: number = "one";' });
    expect(failed(shell(folder, "npx weftly build --outDir broken"))).to.include("src/typo.ts(1,14): error TS2322");

    const slimming = blocksOf("docs/deploying.md").find(({ code }) => code.includes("--omit=dev"));
    succeeded(type(folder, slimming));
    expect(fs.existsSync(path.join(folder, "node_modules/ts-morph"))).to.equal(false);
    expect(succeeded(shell(folder, "node dist/main.js"))).to.include("Thank you for ordering tea");
  });
});

describeInFullMatrix("weftly init --example", function () {
  this.timeout(400_000);
  let folder;

  before(() => {
    folder = emptyFolder();
    const printed = succeeded(shell(folder, `npm install ${tarball()} && npx weftly init --example`));
    expect(printed).to.include('Start the example with "npm run dev"');
  });

  /** npm does not pass signals on to what a script starts, so the script's command is run directly. */
  async function expectService(script) {
    const { scripts } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
    const PATH = path.join(folder, "node_modules/.bin") + path.delimiter + process.env.PATH;
    const service = start("sh", ["-c", `exec ${scripts[script]}`], folder, { PORT: "0", PATH });
    try {
      const [address] = /http:\S+$/.exec((await service.until(/Listening on \S+\n/)).trim());
      const transfer = (amount) =>
        fetch(`${address}/transfers?from=checking&to=savings&amount=${amount}`, { method: "POST" });
      expect(await (await transfer(30)).json()).to.deep.equal({ checking: 70, savings: 30 });
      await service.until(/transfer\(checking, savings, 30\) took \d+ ms/);
      expect((await transfer(500)).status).to.equal(400);
      expect(await (await fetch(address)).json()).to.deep.equal({ checking: 70, savings: 30 });
    } finally {
      await service.stop();
    }
    expect(await service.ended).to.deep.equal([0, null]);
  }

  it("builds without a warning, and starts a service with an aspect and a transaction", async () => {
    expect(succeeded(shell(folder, "npm run --silent build"))).to.equal("");
    await expectService("start");
  });

  it("passes its test", () => {
    expect(succeeded(shell(folder, "npm test"))).to.match(/pass 2\n.*fail 0/);
  });

  itInFullMatrix("runs under its dev script", () => expectService("dev"));
});
