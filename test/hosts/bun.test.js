import { expect } from "chai";
import { writeFiles } from "../support/project.js";
import { failed, node, run, succeeded } from "./support/processes.js";
import * as fixture from "./support/shop.js";
import { bun } from "./support/tools.js";

const { beanFile, edit, edits, firstLine, shop } = fixture;

describe("weftly/bun", () => {
  it("serves bun run and bun test from bunfig.toml, and follows an edited aspect", function () {
    const folder = shop({ files: beanFile });
    writeFiles(folder, {
      "bunfig.toml": 'preload = ["weftly/bun"]\n[test]\npreload = ["weftly/bun"]\n',
      "test/shop.test.ts": `import { expect, test } from "bun:test";
        import { createContext } from "weftly";
        import { Shop } from "../src/app.js";
        import { Checkout } from "../src/orders/checkout.js";
        test("order", async () => expect((await createContext(Shop)).getBean(Checkout).place("book")).toBe("${edits[1].prints}"));`,
    });
    const printed = succeeded(run(bun(this), ["run", "src/main.ts"], folder));
    expect(firstLine(printed)).to.equal(edits[0].prints);
    edit(folder, edits[1].files);
    expect(succeeded(run(bun(this), ["test"], folder))).to.include("1 pass");
    edit(folder, fixture.withoutGateway);
    expect(failed(run(bun(this), ["run", "src/main.ts"], folder))).to.match(fixture.missingGateway);
  });

  it("is what weftly/register becomes under Bun, also in a CommonJS project", function () {
    const printed = succeeded(
      run(bun(this), ["--preload", "weftly/register", "src/main.ts"], shop({ type: "commonjs" })),
    );
    expect(firstLine(printed)).to.equal(fixture.receipt);
  });

  it("names weftly/register under Node", () => {
    expect(failed(node(shop(), "--import", "weftly/bun", "src/main.ts"))).to.include(
      "weftly/bun needs Bun. On Node, run",
    );
  });
});
