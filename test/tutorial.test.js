// Follows docs/tutorial.md as a reader would, with the packed package. This test needs the npm registry.
// A `ts` block is saved under the name in its first line, and an `sh` block is run. The lines of a `text` block must
// be among what the commands before it printed, in the same order. Those commands fail only if it shows an error.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect } from "chai";
import { failed, run, succeeded } from "./hosts/support/processes.js";
import { repository, writeFiles } from "./support/project.js";

const steps = fs
  .readFileSync(path.join(repository, "docs/tutorial.md"), "utf8")
  .split(/^## /m)
  .filter((section) => /^\d/.test(section))
  .map((section) => ({
    title: section.slice(0, section.indexOf("\n")),
    blocks: [...section.matchAll(/^```(\w+)\n([^]*?)^```$/gm)].map(([, language, code]) => ({ language, code })),
  }));

const environment = {
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_prefer_offline: "true",
  // Reading the manifests of all optional peers would double the time of each install.
  npm_config_legacy_peer_deps: "true",
  npm_config_update_notifier: "false",
};

function expectInOrder(printed, shown) {
  let from = 0;
  for (const line of shown.trimEnd().split("\n")) {
    from = printed.indexOf(line, from);
    expect(from, `"${line}" is missing or out of order in:\n${printed}`).to.not.equal(-1);
    from += line.length;
  }
}

describe("the tutorial", function () {
  this.timeout(300_000);
  this.bail(true);
  let scratch, folder, tarball;

  before(() => {
    folder = scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "weftly-tutorial-")));
    const packed = run("npm", ["pack", "--ignore-scripts", "--silent", "--pack-destination", scratch], repository);
    tarball = succeeded(packed).trim().split("\n").at(-1);
  });

  after(() => fs.rmSync(scratch, { recursive: true, force: true }));

  function type(command, ends) {
    const [, target] = /^cd (.+)/.exec(command) ?? [];
    if (target) folder = path.join(folder, target);
    const line = command.replace(`path/to/${tarball}`, JSON.stringify(path.join(scratch, tarball)));
    return target ? "" : ends(run("sh", ["-c", line], folder, environment));
  }

  it("has six steps", () => expect(steps).to.have.length(6));

  for (const { title, blocks } of steps) {
    it(`works as written in "${title}"`, () => {
      blocks.forEach(({ language, code }, index) => {
        expect(language).to.be.oneOf(["ts", "sh", "text"]);
        if (language === "ts") writeFiles(folder, { [/^\/\/ (\S+)/.exec(code)[1]]: code });
        if (language === "text") expect(blocks[index - 1].language).to.equal("sh");
        if (language !== "sh") return;
        const shown = blocks[index + 1]?.language === "text" ? blocks[index + 1].code : "";
        const ends = shown.includes("error TS") ? failed : succeeded;
        const commands = code.trimEnd().split("\n");
        const printed = commands.map((command) => type(command, ends)).join("");
        expectInOrder(printed, shown);
        expect(printed).to.not.match(/warning TS|WeftlyWarning/);
      });
    });
  }

  it("ends with the code that how-it-works.md quotes", () => {
    const page = fs.readFileSync(path.join(repository, "docs/how-it-works.md"), "utf8");
    const quotes = [...page.matchAll(/^```(?:js|typescript)\n\/\/ (\S+)\n([^]*?)^```$/gm)];
    expect(quotes).to.have.length.above(3);
    for (const [, name, quote] of quotes) {
      const withoutLayout = (code) => code.replace(/\s+/g, "");
      const file = withoutLayout(fs.readFileSync(path.join(folder, name), "utf8"));
      expectInOrder(file, withoutLayout(quote).replaceAll("…", "\n"));
    }
  });
});
