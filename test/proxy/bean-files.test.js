import { expect } from "chai";
import { createContext } from "weftly";
import { getAdvised } from "weftly/proxy";
import { build, expectFindings, fixture } from "../support/project.js";

const { "app.ts": roots, "loaded.ts": loader, ...common } = fixture("proxy/xml");

const routes = {
  // No source file of this project imports weftly/proxy.
  "read by the build": {
    files: { "app.ts": roots },
    start: (app, file) => createContext(file === "proxies.xml" ? app.App : app.WithExpression),
  },
  "read at run time": {
    files: { "app.ts": loader },
    start: (app, file) => app.load(`classpath:${file}`),
  },
};

for (const [route, { files, start }] of Object.entries(routes)) {
  describe(`proxies in a bean file that is ${route}`, () => {
    let app, trace, context;

    before(async () => {
      const project = build({ ...common, ...files });
      app = await project.load();
      ({ trace } = await project.load("shop/beans.ts"));
      context = await start(app, "proxies.xml");
    });
    after(() => context?.close());

    it("injects a ProxyFactoryBean's product by type", () => {
      const { greeter } = context.getBean("hotel");
      expect([greeter.greet(), getAdvised(greeter).frozen]).to.deep.equal(["hello", true]);
      expect(trace.splice(0)).to.deep.equal(["first greet", "second greet"]);
    });

    it("pools a prototype", () => {
      context.getBean("hotel").parser.parse();
      expect(trace.splice(0)).to.deep.equal(["first parse"]);
      expect(context.getBean("pool")).to.include({ maxSize: 2, idleCount: 1 });
    });

    it("takes a proxy's type from its target source", () => {
      expect(context.getBean("hotel").store).to.equal(context.getBean("swappable"));
    });

    it("applies both auto-proxy creators, and every kind of advisor", () => {
      const store = context.getBean("orderStore");
      store.find();
      expect(trace.splice(0)).to.deep.equal(["first find", "pattern find", "name find"]);
      store.save();
      expect(trace.splice(0)).to.deep.equal(["first save", "pattern save", "second save"]);
    });

    if (files["app.ts"] === loader) {
      it("refuses an AspectJ expression, which only the build can compile", async () => {
        expect((await start(app, "expression.xml").catch((error) => error)).message).to.contain("was not compiled");
      });
      return;
    }

    it("compiles an AspectJ expression", async () => {
      const other = await start(app, "expression.xml");
      other.getBean("store").find();
      other.getBean("store").save();
      await other.close();
      expect(trace.splice(0)).to.deep.equal(["expression save"]);
    });

    it("reports a malformed expression, and a misspelt bean name, at their lines", () => {
      const marked = (file, from, to, id) => String(common[file]).replace(from, `${to} <!-- error: ${id} -->`);
      expectFindings({
        ...common,
        ...files,
        "expression.xml": marked("expression.xml", '(..))"/>', '(..)"/>', "pointcut-syntax"),
        "proxies.xml": marked("proxies.xml", 'value="first"/>', 'value="frist"/>', "unknown-proxy-bean"),
      });
    });
  });
}
