import path from "node:path";
import { expect } from "chai";
import { repository, writeFiles } from "../support/project.js";
import { failed, newestNode, node, run, succeeded } from "./support/processes.js";
import * as fixture from "./support/shop.js";

const { firstLine, shop } = fixture;

const shopTest = (runner) => `${runner}
  import assert from "node:assert";
  import { createContext } from "weftly";
  import { Shop } from "../src/app.js";
  import { Checkout } from "../src/orders/checkout.js";
  it("places an order", async () => {
    assert.equal((await createContext(Shop)).getBean(Checkout).place("book"), "${fixture.receipt}");
  });`;

/** Node has two kinds of module hook, by version. `executable(test)` gives a Node, or skips the test. */
function itLoadsSources(executable) {
  const load = (test, folder, ...args) => run(executable(test), ["--import", "weftly/register", ...args], folder);

  for (const type of ["module", "commonjs"]) {
    it(`runs the sources of a ${type} package, with stacks on their own lines`, function () {
      const main = fixture.sources["main.ts"].replace("./orders/", "@/orders/");
      const compilerOptions = { target: "ESNext", paths: { "@/*": ["./src/*"] } };
      const folder = shop({ type, compilerOptions, files: { ...fixture.idleAspect, "main.ts": main } });
      const result = load(this, folder, "src/main.ts");
      expect(succeeded(result)).to.match(fixture.idleWarning).and.not.include("Warning:");
      expect(firstLine(result.stdout)).to.equal(fixture.receipt);
      fixture.expectStackInSources(result.stdout);
    });
  }

  it("runs mocha on a test that the tsconfig leaves out", function () {
    const folder = shop({ compilerOptions: { rootDir: undefined } });
    writeFiles(folder, { "test/shop.test.ts": shopTest("") });
    const mocha = path.join(repository, "node_modules/mocha/bin/mocha.js");
    expect(
      succeeded(run(executable(this), [mocha, "-n", "import=weftly/register", "test/shop.test.ts"], folder)),
    ).to.include("1 passing");
  });
}

describe("weftly/register", () => {
  const load = (folder, ...args) => node(folder, "--import", "weftly/register", ...args);

  itLoadsSources(() => process.execPath);

  it("runs node --test", () => {
    const folder = shop();
    writeFiles(folder, { "test/shop.test.ts": shopTest('import { it } from "node:test";') });
    expect(succeeded(load(folder, "--test", "test/shop.test.ts"))).to.include("places an order");
  });

  it("runs nothing of a project with an error", () => {
    const result = load(shop({ files: fixture.withoutGateway }), "src/main.ts");
    expect(failed(result)).to.match(fixture.missingGateway);
    expect(result.stdout).to.equal("");
  });
});

describe("weftly/register on the newest LTS of Node", () => itLoadsSources(newestNode));
