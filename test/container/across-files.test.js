import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { survivors } from "../support/garbage.js";
import * as esbuild from "esbuild";
import { createContext } from "../../dist/runtime/index.js";
import { TABLE } from "../../dist/runtime/internal.js";
import { build, fixture } from "../support/project.js";

const files = fixture("container/shop");

for (const settings of [
  { module: "esm", compilerOptions: { verbatimModuleSyntax: true } },
  { module: "cjs", decorators: "experimental", compilerOptions: { isolatedModules: true } },
]) {
  describe(`beans in many files, as ${settings.module}`, () => {
    let context;
    const classOf = (bean) => bean.constructor.name;
    before(async () => {
      const project = build(files, settings);
      // Not the root first, and through the barrel.
      await project.load("cycle/index.ts");
      context = await createContext((await project.load()).Shop);
    });
    after(() => context.close());

    it("two services inject each other through a barrel file", () => {
      const orders = context.getBean("orders");
      expect(orders.customers.orders).to.equal(orders);
    });

    it("interfaces, aliases and abstract classes that are imported as types are injected", () => {
      const { mailer, clock, db, port } = context.getBean("checkout");
      expect([classOf(mailer), classOf(clock), db, port]).to.deep.equal(["Smtp", "SystemClock", { url: "db" }, 8080]);
    });

    it("type arguments tell repositories apart", () => {
      const { orders, users } = context.getBean("checkout");
      expect([classOf(orders), classOf(users)]).to.deep.equal(["OrderStore", "UserStore"]);
    });

    it("a constructor, injected fields and callbacks are inherited from another file", () => {
      const report = context.getBean("salesReport");
      expect([classOf(report.store), report.steps]).to.deep.equal(["OrderStore", ["base Smtp", "own"]]);
    });

    it("any text is an ordinary name", () => {
      const odd = context.getBean("constructor");
      const names = ["__proto__", "toString", `it's "quoted" */ \`\${x}\`\nand broken\u2028`];
      for (const name of names) expect(context.getBean(name)).to.be.an("object");
      expect(context.getBean("hasOwnProperty")).to.equal(odd);
      expect(Object.keys(odd.parts)).to.have.members(names);
      expect(odd.toString).to.equal(context.getBean("toString"));
      expect(Object.getOwnPropertyDescriptor(odd, "__proto__").value).to.equal(context.getBean("__proto__"));
      expect(context.containsBean("valueOf")).to.equal(false);
    });
  });
}

describe("a built application", () => {
  let project;
  before(() => (project = build(files)));

  it("classes of one name stay apart in a minified bundle, which has no feature that it does not use", async () => {
    const outfile = path.join(project.folder, "bundle.js");
    const contents =
      'import { createContext } from "weftly"; import { Shop } from "./dist/app.js"; export default await createContext(Shop);';
    const stdin = { contents, resolveDir: project.folder };
    await esbuild.build({ stdin, outfile, bundle: true, minify: true, format: "esm" });
    const { default: context } = await import(pathToFileURL(outfile));
    const { eu, us } = context.getBean("checkout");
    expect([eu.region, us.region]).to.deep.equal(["eu", "us"]);
    const { outputFiles } = await esbuild.build({ stdin, bundle: true, format: "esm", write: false });
    expect(outputFiles[0].text)
      .to.match(/function createBean\(/)
      .and.not.to.match(/function (events|lifecycle|scopes|registration|postProcessors)\(/);
  });

  it("closes on SIGTERM, and then ends", async () => {
    const child = spawn(process.execPath, ["dist/main.js"], {
      cwd: project.folder,
      stdio: ["ignore", "pipe", "inherit"],
    });
    let output = "";
    child.stdout.on("data", (text) => (output += text));
    await once(child.stdout, "data");
    child.kill("SIGTERM");
    const [, signal] = await once(child, "close");
    expect([output, signal]).to.deep.equal(["running\nclosed\n", "SIGTERM"]);
  });

  it("holds no bean and no signal listener once it is closed", async () => {
    const listeners = process.listenerCount("SIGTERM");
    const context = await createContext((await project.load()).Shop, { shutdownHook: true });
    const beans = context.getBeanDefinitionNames().map((name) => context.getBean(name));
    const references = beans.splice(0).flatMap((bean) => (typeof bean === "object" ? new WeakRef(bean) : []));
    await context.close();
    expect(await survivors(references)).to.equal(0);
    expect([context.isActive(), process.listenerCount("SIGTERM")]).to.deep.equal([false, listeners]);
  });
});

describe("a chain 10,000 deep", () => {
  // A table written out, as compiling so many classes would take most of the suite's time.
  for (const by of ["args", "properties"]) {
    it(`starts and closes, through ${by}`, async () => {
      const destroyed = [];
      const link = (id) => ({
        name: `b${id}`,
        types: [`app/chain#B${id}`],
        type: class {
          init = () => id % 1000 === 0 && Promise.resolve();
          end = () => destroyed.push(id);
        },
        init: ["init"],
        destroy: ["end"],
        [by]:
          id < 9999
            ? [{ type: `app/chain#B${id + 1}` }].map((value) => (by === "args" ? value : { member: "next", value }))
            : [],
      });
      const ids = [...Array(10_000).keys()];
      class Root {
        static [TABLE] = () => ({ format: 1, beans: ids.map(link) });
      }
      await (await createContext(Root)).close();
      expect(destroyed).to.deep.equal(ids);
    });
  }
});
