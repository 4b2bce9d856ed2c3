import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { node, succeeded, weftly } from "../hosts/support/processes.js";
import { tsconfig } from "../hosts/support/shop.js";
import { buildLibrary, NAME } from "../libraries/billing.js";
import { build, fixture, repository, temporaryFolder, writeFiles } from "../support/project.js";
import { shop } from "./inspected.js";
import { startEditor } from "./tsserver.js";

const ORDERS = "src/shop/orders/order-service.ts";
const GATEWAYS = "src/shop/pay/gateways.ts";
const textOf = (name) => shop[name.slice("src/".length)];

describe("weftly/editor, in tsserver", () => {
  let folder, editor;
  const codesIn = async (name) => (await editor.diagnostics(name)).map(({ code }) => code);
  const compiles = () => editor.log().split("Weftly: compiled").length - 1;

  before(() => {
    ({ folder } = build({ ...shop, "shop/extra.ts": "export {};" }));
    succeeded(node(folder, weftly, "init"));
    editor = startEditor(path.join(repository, "node_modules/typescript"), folder, "--allowLocalPluginLoads");
  });
  afterEach(async () => {
    for (const name of [ORDERS, GATEWAYS, "src/shop/extra.ts"]) await editor.type(name);
    expect(editor.log()).to.not.match(/Weftly: \w*Error/);
  });
  after(() => editor.stop());

  it("reports on unsaved text, with related places, beside the compiler's own errors", async () => {
    expect(await codesIn(ORDERS)).to.deep.equal([]);
    await editor.type(ORDERS, textOf(ORDERS).replace("atomic:", "clock:") + 'export const n: number = "";');
    const [theirs, ours] = await editor.diagnostics(ORDERS);
    expect(theirs.code).to.equal(2322);
    expect(ours).to.deep.include({ code: 77002, source: "weftly", category: "error", start: { line: 17, offset: 14 } });
    expect(ours.relatedInformation.map(({ span }) => path.basename(span.file))).to.deep.equal(["mail.ts", "mail.ts"]);
    await editor.type(ORDERS);
    expect(await codesIn(ORDERS)).to.deep.equal([]);
  });

  it("compiles once for each change", async () => {
    await editor.diagnostics(ORDERS);
    const before = compiles();
    await editor.diagnostics(GATEWAYS);
    await editor.hover(ORDERS, "place()");
    expect(compiles()).to.equal(before);
    await editor.type(ORDERS, `${textOf(ORDERS)}\n`);
    await editor.diagnostics(ORDERS);
    await editor.diagnostics(GATEWAYS);
    expect(compiles()).to.equal(before + 1);
  });

  it("lists advice on a method and its calls, and names the bean of an injection point", async () => {
    const hover = async (...where) => (await editor.hover(...where)).documentation;
    expect(await hover(ORDERS, "place()")).to.match(/1\. around +Audit.time[^]*5\. transaction +REQUIRED/);
    expect(await hover(ORDERS, "mailer:")).to.include("→ smtp (it is @Primary");
    expect(await hover(ORDERS, "count()")).to.equal("");
    expect(await hover("src/shop/audit.ts", "check()")).to.match(/Advises \(Shop\)\n +OrderService.place/);
    await editor.type(
      GATEWAYS,
      textOf(GATEWAYS).replace("charge(): void {}", "charge(): void { this.orders.ship({}); }"),
    );
    expect(await hover(GATEWAYS, "ship(")).to.include("Audit.hurry");
    expect(await hover(GATEWAYS, "orders.ship")).to.include("→ orderService");
    expect((await editor.hover(GATEWAYS, "orders.ship")).displayString).to.include("CardGateway.orders: OrderService");
  });

  it("adds a missing @Component, in a way that suits the class's file", async () => {
    expect(await editor.ask("getSupportedCodeFixes")).to.include("77001");
    const user =
      'import type { Till } from "../extra.js"; @Component() export class Lane { constructor(till: Till) {} }';
    await editor.type(GATEWAYS, textOf(GATEWAYS) + user);
    const cases = [
      [
        "// Header\n\n/** Doc. */\nexport class Till {}",
        '// Header\n\nimport { Component } from "weftly";\n\n/** Doc. */\n@Component()\nexport class Till {}',
      ],
      ["export class Till {}", 'import { Component } from "weftly";\n\n@Component()\nexport class Till {}'],
      [
        'import { Order } from "weftly";\r\nexport @Order(1) class Till {}',
        'import { Component, Order } from "weftly";\r\nexport @Component() @Order(1) class Till {}',
      ],
      [
        "import type { Environment } from 'weftly';\nclass Component {}\nexport class Till {}",
        "import { Component as WeftlyComponent } from 'weftly';\nimport type { Environment } from 'weftly';\n" +
          "class Component {}\n@WeftlyComponent()\nexport class Till {}",
      ],
      [
        'import * as w from "weftly";\nexport class Till {}',
        'import * as w from "weftly";\n@w.Component()\nexport class Till {}',
      ],
    ];
    for (const [before, after] of cases) {
      await editor.type("src/shop/extra.ts", before);
      const [fix, ...others] = await editor.fixes(GATEWAYS, (await editor.diagnostics(GATEWAYS))[0]);
      expect([fix.description, ...others]).to.deep.equal(["Add @Component() to Till"]);
      expect(await editor.apply(fix)).to.equal(after);
      expect([...(await codesIn(GATEWAYS)), ...(await codesIn("src/shop/extra.ts"))]).to.deep.equal([]);
    }
  });

  it("offers the same where a class's decorators have no effect", async () => {
    const name = "src/shop/extra.ts";
    for (const decorator of ["PostConstruct", "Transactional"]) {
      await editor.type(
        name,
        `import { ${decorator} } from "weftly"; export class Till { @${decorator}() async go() {} }`,
      );
      const [warning] = await editor.diagnostics(name);
      await editor.apply((await editor.fixes(name, warning))[0]);
      expect(await codesIn(name)).to.deep.equal([]);
    }
  });

  it("shows a saved bean file's fault at the import of that file", async () => {
    writeFiles(folder, { "src/shop/beans.xml": shop["shop/beans.xml"].replace('bean="smtp"', 'bean="smpt"') });
    const [fault] = await editor.diagnostics("src/shop/app.ts");
    expect(fault.text).to.match(/^src\/shop\/beans.xml:7:\d+: .*smpt/);
    expect(textOf("src/shop/app.ts").split("\n")[fault.start.line - 1]).to.include("@ImportResource");
    expect(fault.relatedInformation[0].span.start.line).to.equal(7);
    writeFiles(folder, { "src/shop/beans.xml": shop["shop/beans.xml"] });
    expect(await codesIn("src/shop/app.ts")).to.deep.equal([]);
  });

  it("keeps answering while a file is half typed", async () => {
    const text = textOf(ORDERS);
    for (let end = text.indexOf("@Service") + 3; end < text.length; end += 53) {
      await editor.type(ORDERS, text.slice(0, end));
      const ours = (await codesIn(ORDERS)).filter((code) => code > 77000);
      expect(ours, text.slice(0, end)).to.deep.equal([]);
      expect((await editor.hover(ORDERS, "Rush")).displayString).to.equal("class Rush");
    }
  });

  it("reports a failure of the compile step, and leaves the compiler's answers alone", async () => {
    // So long a chain of base classes overflows the stack.
    const bases = Array.from({ length: 6000 }, (_, n) => `declare class B${n} extends B${n + 1} {}`).join("\n");
    const broken = temporaryFolder();
    writeFiles(broken, {
      "tsconfig.json": tsconfig({ plugins: [{ name: "weftly/editor" }] }),
      "src/bases.ts": `import { Application } from "weftly";\n${bases}\ndeclare class B6000 {}
        @Application() export class App extends B0 {}`,
      "src/other.ts": 'import "weftly"; export const n: number = "";',
    });
    const file = path.join(broken, "src/other.ts");
    const [theirs, ours] = await editor.diagnostics(file);
    expect(theirs.code).to.equal(2322);
    expect(ours.text).to.include("RangeError");
    expect((await editor.hover(file, "n:")).displayString).to.equal("const n: number");
  });

  it("wires a referenced project as the build does, from its declarations", async () => {
    const root = temporaryFolder();
    const library = path.join(root, "billing");
    buildLibrary({ folder: library, compilerOptions: { composite: true } });
    fs.mkdirSync(path.join(root, "node_modules/@acme"), { recursive: true });
    fs.symlinkSync(library, path.join(root, "node_modules", NAME), "junction");
    writeFiles(path.join(root, "shop/src"), fixture("billing-shop"));
    const rest = { include: ["src"], references: [{ path: "../billing" }] };
    writeFiles(path.join(root, "shop"), {
      "package.json": '{ "name": "shop", "type": "module" }',
      "tsconfig.json": tsconfig({ plugins: [{ name: "weftly/editor" }] }, rest),
    });
    const [app, checkout] = ["app.ts", "shop/checkout.ts"].map((name) => path.join(root, "shop/src", name));
    const scanning = fs.readFileSync(app, "utf8").replace(/@Import\(.*\)/, `@ComponentScan([".", "${NAME}"])`);
    await editor.type(app, scanning.replace("Import,", "ComponentScan,"));
    expect([...(await editor.diagnostics(app)), ...(await editor.diagnostics(checkout))]).to.deep.equal([]);
    expect((await editor.hover(checkout, "buy(")).documentation).to.include(`node_modules/${NAME}/`);

    fs.rmSync(path.join(library, "dist"), { recursive: true });
    expect([...(await editor.diagnostics(app)), ...(await editor.diagnostics(checkout))]).to.deep.equal([]);
  });
});
