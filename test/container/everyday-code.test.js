// What someone who knows Spring writes without reading the manual: it works, or the build says why not.
import { expect } from "chai";
import { build, expectFindings, fixture } from "../support/project.js";

describe("everyday code", () => {
  for (const decorators of ["standard", "experimental"]) {
    describe(`under ${decorators} decorators`, () => {
      let project;
      const run = async (file) => (await project.load(file)).run();

      before(() => {
        project = expectFindings(fixture("everyday/works"), { decorators });
      });

      it("reads arguments as Java writes them", async () => {
        expect(await run("spellings.ts")).to.deep.equal({
          names: ["first", "second", "both", "imported", "fromBase", "config", "clock", "user", "trace", "app"],
          heard: ["one", "list", "list", "before", "returned"],
          injected: "First",
        });
      });

      it("injects null, iterables and providers of collections", async () => {
        expect(await run("injection.ts")).to.deep.equal({ present: "Card", absent: null, field: null, counts: [1, 1] });
      });

      it("advises results without a named type, and methods with computed names", async () => {
        expect(await run("shapes.ts")).to.deep.equal(["literal.query", "awaited.query", "Db.query", "Keyed.query"]);
      });

      it("gives a listener of an alias of a union each of its members", async () => {
        expect(await run("events.ts")).to.deep.equal(["placed", "shipped"]);
      });
    });
  }

  it("honours required: false on a constructor's parameter", async () => {
    const source = `import { Application, Autowired, createContext } from "weftly";
      class Absent {}
      @Application() class App { constructor(@Autowired({ required: false }) readonly absent: Absent) {} }
      export const context = await createContext(App);`;
    const { context } = await build({ "app.ts": source }, { decorators: "experimental" }).load();
    expect(context.getBean("app")).to.have.property("absent", undefined);
  });

  it("reports what has no effect, also in an application that emits declarations", () => {
    const files = {
      ...fixture("everyday/no-effect"),
      "../node_modules/store/package.json": '{ "name": "store", "type": "module", "types": "index.d.ts" }',
      "../node_modules/store/index.d.ts": "export declare class Store { save(): void; load(): void }",
    };
    expectFindings(files, { compilerOptions: { declaration: true } });
  });

  it("has declarations that need no setting of lib", () => {
    const source = `import "weftly"; export type Key = typeof Symbol.asyncDispose;`;
    build({ "app.ts": source }, { compilerOptions: { lib: ["ES2022"] } });
  });
});
