import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { fixture, repository, temporaryFolder, writeFiles } from "../support/project.js";
import { node, run, start, succeeded, weftly } from "./support/processes.js";
import { tsconfig } from "./support/shop.js";

const attach = ["--import", pathToFileURL(path.join(repository, "fixtures/hosts/debugger.mjs")).href];

const expected = [
  'Paused: {"args":[5],"name":"one","self":"Audit"}',
  'Paused: {"amount":5,"total":6,"self":"WholeService"}',
];

const pausesIn = (printed) => printed.match(/^Paused: .*/gm);

describe("a breakpoint in advice or in a woven method stops there, and sees its variables", () => {
  let folder;

  before(() => {
    folder = temporaryFolder();
    writeFiles(folder, { "package.json": '{ "type": "module" }', "tsconfig.json": tsconfig() });
    writeFiles(path.join(folder, "src"), {
      ...fixture("hosts/covered"),
      "main.ts": `import { createContext } from "weftly";
        import { Shop } from "./app.js";
        import { WholeService } from "./shop/whole.js";
        (await createContext(Shop)).getBean(WholeService).one(5);`,
    });
    succeeded(node(folder, weftly, "build"));
  });

  it("under weftly dev", async () => {
    const dev = start(process.execPath, [weftly, "dev", ...attach, "src/main.ts"], folder);
    try {
      expect(pausesIn(await dev.until(/The program ended/))).to.deep.equal(expected);
    } finally {
      await dev.stop();
    }
  });

  it("in a build that Node runs with --inspect", () => {
    expect(pausesIn(succeeded(node(folder, "--inspect=127.0.0.1:0", ...attach, "dist/main.js")))).to.deep.equal(
      expected,
    );
  });

  it("in a build that runs at full speed, where the advice has several copies", () => {
    const printed = succeeded(run(process.execPath, [...attach, "dist/main.js"], folder, { EVERY_PLACE: "1" }));
    expect(pausesIn(printed)).to.deep.equal([expected[0].replace("[5]", '{"first":5}'), expected[1]]);
  });
});
