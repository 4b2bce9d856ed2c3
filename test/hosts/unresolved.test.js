import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect } from "chai";
import { build } from "esbuild";
import { createCompiler } from "weftly/compiler";
import weftly from "weftly/esbuild";
import { runHere } from "./support/commands.js";
import { failed } from "./support/processes.js";
import { edit, shop } from "./support/shop.js";

const unresolved = /src\/\S+\.ts\(1,\d+\): error TS77710: "weftly" cannot be resolved.*\n.*npm install weftly/;

describe("a project from which weftly cannot be resolved", () => {
  let folder;
  before(() => (folder = shop({ folder: fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "weftly-bare-"))) })));
  after(() => fs.rmSync(folder, { recursive: true }));

  it("fails in the hosts that check no types, with one error", async () => {
    for (const command of ["build", "check"]) {
      const printed = failed(runHere(folder, command, "--noCheck"));
      expect(printed).to.match(unresolved);
      expect(printed.match(/error TS/g)).to.have.length(1);
    }
    const main = path.join(folder, "src/main.ts");
    expect(() => createCompiler().compile(main)).to.throw(unresolved);
    const bundling = build({
      entryPoints: [main],
      bundle: true,
      packages: "external",
      write: false,
      logLevel: "silent",
      plugins: [weftly()],
    });
    expect((await bundling.catch((error) => error)).message).to.match(unresolved);
  });

  it("fails even where a declaration has silenced the compiler", () => {
    edit(folder, { "silence.d.ts": 'declare module "weftly";' });
    expect(failed(runHere(folder, "build"))).to.match(unresolved);
  });
});
