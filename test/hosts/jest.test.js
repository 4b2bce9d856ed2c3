import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { writeFiles } from "../support/project.js";
import { failed, node, start, succeeded } from "./support/processes.js";
import * as fixture from "./support/shop.js";
import { itInFullMatrix, tool } from "./support/tools.js";

const { beanFile, edit, edits, shop } = fixture;

/** It prints the receipt, and imports neither the aspect nor most of the beans. */
const receiptTest = `import { createContext } from "weftly";
  import { Shop } from "../src/app.js";
  import { Checkout } from "@/orders/checkout.js";
  test("places an order", async () => {
    const checkout = (await createContext(Shop)).getBean(Checkout);
    process.stdout.write(\`Receipt: \${checkout.place("book")}.\\n\`);
    expect(import.meta.url).toMatch(/receipt.test.ts$/);
    try { checkout.place(""); } catch (error) { process.stdout.write((error as Error).stack + "\\n"); }
  });`;

const mockTest = `import { jest as mocker } from "@jest/globals";
  import { Till } from "../src/orders/till.js";
  import { AUDITED } from "../src/audit/pointcuts.js";
  mocker.mock("../src/audit/pointcuts.js", () => ({ AUDITED: "mocked" })).mock("../src/orders/till.js");
  test("hoists mocks above imports", () => {
    expect(AUDITED).toBe("mocked");
    expect(mocker.isMockFunction(Till.prototype.open)).toBe(true);
  });`;

const settingsTest = `import { Application, createContext, PropertySource, Value } from "weftly";
  @Application() @PropertySource("classpath:shop.yaml") class Settings { @Value("\${shop.name}") name!: string; }
  test("reads settings", async () => expect((await createContext(Settings)).getBean(Settings).name).toBe("Corner"));`;

function jestProject(type, tests) {
  const compilerOptions = { paths: { "@/*": ["./src/*"] }, verbatimModuleSyntax: type === "module" };
  const folder = shop({ type, compilerOptions, files: { ...beanFile, "shop.yaml": "shop: { name: Corner }" } });
  const config = { preset: "weftly", cacheDirectory: path.join(folder, ".jest"), watchman: false };
  writeFiles(folder, { "jest.config.json": JSON.stringify(config), "test/receipt.test.ts": receiptTest, ...tests });
  return folder;
}

for (const [version, name] of [
  [29, "jest29"],
  [30, "jest"],
]) {
  describe(`Jest ${version} with the preset`, () => {
    let jest;
    before(function () {
      jest = tool(this, `${name}/bin/jest.js`);
    });

    it("runs a CommonJS project with mocks and settings, and weaves an untouched file again after an aspect changes", () => {
      const folder = jestProject("commonjs", {
        "test/mock.test.ts": mockTest,
        "src/settings/settings.test.ts": settingsTest,
        "test/plain.test.js": 'import { Till } from "../src/orders/till.js"; test("js", () => void new Till());',
      });
      const printed = succeeded(node(folder, jest, "-i"));
      expect(printed).to.include("Receipt: [book card bag red closed].").and.include("4 passed, 4 total");
      expect(printed).to.match(/Error: .*\n.*src.orders.checkout\.ts:\d+/);
      edit(folder, edits[1].files);
      // With this flag, which PGlite needs, Jest refuses to require an ES module whatever a transformer makes of it.
      expect(succeeded(node(folder, "--experimental-vm-modules", jest, "receipt"))).to.include(edits[1].prints);
    });

    const each = version === 30 ? it : itInFullMatrix;

    each("runs a project of ES modules as those or as CommonJS, and fails with Weftly's errors", () => {
      const awaits = 'const { Till } = await import("../src/orders/till.js"); test("awaits", () => void new Till());';
      const folder = jestProject("module", { "test/awaits.test.ts": awaits });
      expect(succeeded(node(folder, "--experimental-vm-modules", jest, "-i"))).to.include(edits[0].prints);
      expect(succeeded(node(folder, jest, "receipt"))).to.include(edits[0].prints);
      edit(folder, fixture.withoutGateway);
      expect(failed(node(folder, jest, "receipt"))).to.match(fixture.missingGateway);
    });

    // Jest 29 watches within one process by itself, and Jest 30 only when told to.
    (version === 29 ? it : itInFullMatrix)(
      "follows an aspect and a bean file in watch mode, within one process",
      async () => {
        const folder = jestProject("commonjs");
        const watcher = start(process.execPath, [jest, "--watchAll", "-i"], folder);
        try {
          for (const { files, prints } of edits.slice(0, 3)) {
            edit(folder, files);
            await watcher.until(new RegExp(`Receipt: ${prints.replace(/[[\]]/g, "\\$&")}[^]*Ran all test suites`));
          }
        } finally {
          await watcher.stop();
        }
      },
    );

    each("counts a test as related to the files that its application scans, also to new ones", () => {
      const folder = jestProject("commonjs", { "test/mock.test.ts": mockTest });
      const related = (file) => succeeded(node(folder, jest, "--listTests", "--findRelatedTests", file)).trim();
      const receipt = path.join(folder, "test/receipt.test.ts");
      expect(related("src/audit/audit.ts")).to.equal(receipt);
      edit(folder, edits[4].files);
      expect(fs.existsSync(path.join(folder, "src/gifts/bow.ts"))).to.equal(true);
      expect(related("src/gifts/bow.ts")).to.equal(receipt);
      expect(related("src/beans.xml")).to.equal(receipt);
    });
  });
}
