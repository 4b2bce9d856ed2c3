import { expect } from "chai";
import { build, expectFindings } from "../support/project.js";

const component = (name) => `import { Component } from "weftly"; @Component() export class ${name} {}`;
const root = (decorators = "", more = "") => `import * as weftly from "weftly"; ${more}
  @weftly.Application() ${decorators} export class App {}
  export const names = async () => (await weftly.createContext(App)).getBeanDefinitionNames();`;
const namesIn = async (project, file) => (await project.load(file)).names();

describe("scanning", () => {
  it("covers the root's folder by path, but for test files and other roots", async () => {
    const project = build({
      "shop/app.ts": root("", "@weftly.Component() class Own {}"),
      "shop/b.ts": component("Second"),
      "shop/a/z.ts": component("First"),
      "shop/a/z.test.ts": component("InTest"),
      "shop/__tests__/fake.ts": component("Fake"),
      "shop/other.ts": root("", "@weftly.Component() class Others {}"),
      "shop/order-service.ts": 'import { Service } from "weftly"; @Service export default class {}',
      "shop/test/app.test.ts": root('@weftly.ComponentScan("../a")', "@weftly.Component() class Stub {}"),
      "shopping/outside.ts": component("Outside"),
    });
    expect(await namesIn(project, "shop/app.ts")).to.deep.equal(["first", "own", "second", "orderService", "app"]);
    expect(await namesIn(project, "shop/test/app.test.ts")).to.deep.equal(["first", "stub", "app"]);
  });

  it("takes other test globs from the plugin's options", async () => {
    const files = { "app.ts": root(), "a.test.ts": component("Kept"), "x/b.e2e.ts": component("Skipped") };
    expect(await namesIn(build(files, { plugin: { testFiles: ["**/*.{e2e,it}.ts"] } }))).to.deep.equal(["kept", "app"]);
  });

  it("follows decorators through re-exports, renames and constants", async () => {
    const project = build({
      "app.ts": root(),
      "marks.ts": `import { Service } from "weftly"; export { Component as Part } from "weftly";
        const NAMES = { main: "chosen" } as const; export const Chosen = Service(\`\${NAMES.main}One\`);`,
      "parts.ts": `import { Chosen, Part } from "./marks.js"; @Part class URLService {} @Chosen class Other {} export { Other as Renamed };`,
    });
    expect(await namesIn(project)).to.deep.equal(["URLService", "chosenOne", "app"]);
  });
});

describe("definitions that cannot work", () => {
  it("are reported where they stand", () => {
    expectFindings({
      "app.ts": `import { annotation, Application, Autowired, Bean, Component, ComponentScan, EventListener, Import, PostConstruct, Primary, type ApplicationContext } from "weftly";
        const Marked = annotation();
        export const make = () => annotation(); // error: annotation-not-constant
        let name = "x";
        @Component(name) class Dynamic {} // error: not-constant
        @Component() abstract class Abstract {} // error: abstract-bean
        export function local() {
          @Component() class Inner {} // error: unreachable-class
        }
        class Pool { close() {} }
        @Component() class Misplaced {
          constructor(...pools: Pool[]) {} // error: rest-parameter
          @PostConstruct() static boot() {} // error: misplaced-decorator
          @Autowired() get pool() { return 1; } // error: misplaced-decorator
          @Component() method() {} // error: misplaced-decorator
          @Marked() field = 1; // error: misplaced-decorator
          @Bean({ destroyMethod: "clos" }) made() { return new Pool(); } // error: unknown-callback
          @EventListener() deaf() {} // error: listener-parameters
        }
        export const get = <T,>(context: ApplicationContext) => context.getBean<T>(); // error: unknown-lookup-type
        @Application()
        @ComponentScan("./nowhere") // error: empty-scan
        @ComponentScan({ excludeFilters: [{ regex: "(" }] }) // error: invalid-scan-filter
        class App {}`,
    });
  });

  it("a component may not load the file that starts its root, nor extend a class in the root's file", () => {
    const { findings } = expectFindings({
      "app.ts": 'import { Application } from "weftly"; export class Base {} @Application() export class App {}',
      "main.ts": `import { createContext } from "weftly"; import { App } from "./app.js";
        export const PORT = 1; export type Port = number; await createContext(App);`,
      "settings.ts": 'export { PORT } from "./main.js";',
      "server.ts": `import { Component } from "weftly";
        import { PORT } from "./settings.js"; // error: load-cycle
        @Component() export class Server { port = PORT; }`,
      "typed.ts": `import { Component } from "weftly"; import { Port } from "./main.js";
        @Component() export class Typed { port?: Port; }`,
      "sub.ts": `import { Component } from "weftly"; import { Base } from "./app.js";
        @Component() export class Sub extends Base {} // error: load-cycle`,
    });
    expect(findings[0].message).to.include("src/app.ts → src/server.ts → src/settings.ts → src/main.ts");
  });
});

describe("imports in emitted code", () => {
  const files = {
    "app.ts": root("", 'import "./setup.js";'),
    "setup.ts": "export {};",
    "a.ts":
      'import { Component } from "weftly"; import { B } from "./b.js"; @Component() export class A { constructor(b: B) {} }',
    "b.ts": component("B"),
  };

  it("ours come after the user's, and a component imports nothing for injection", () => {
    const project = build(files, { decorators: "experimental", compilerOptions: { emitDecoratorMetadata: true } });
    expect(project.emitted("a.ts")).not.to.include("import");
    expect(project.emitted("app.ts").match(/"\.\/\w+\.js"/g)).to.deep.equal(['"./setup.js"', '"./a.js"', '"./b.js"']);
  });
});
