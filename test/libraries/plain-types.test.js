// A library's metadata leaves the types that no annotation concerns to its declaration files.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { build } from "../support/project.js";
import { buildLibrary, NAME, withInstalled } from "./billing.js";

const FILES = {
  "index.ts": `export * from "./tools/saw.js"; export { default as Drill } from "./tools/drill.js";`,
  "tools/wood.ts": "export interface Plank { length: number }",
  "tools/drill.ts": `import type { Saw } from "./saw.js";
    export default class { constructor(readonly saw: Saw) {} spin(): string { return "spin"; } }`,
  "tools/saw.ts": `import type { Plank } from "./wood.js";
    export interface Unused { size: number }
    export class Rack<T> { private items: T[] = []; count(): number { return this.items.length; } }
    export class Saw {
      async cut(): Promise<number> { return this.measure({ length: 2 }); }
      later(): Promise<number> { return Promise.resolve(1); }
      private measure(plank: Plank): number { return plank.length; }
      set(depth: number): void;
      set(depth: string): void;
      set(depth: number | string): void {}
    }`,
};

const ROOT = `export const log: string[] = [];
  export const start = () => createContext(App);`;
const IMPORTS = `import { Application, Aspect, Bean, Before, Component, ComponentScan, createContext } from "weftly";
  import type { JoinPoint } from "weftly";`;

describe("a library without annotations", () => {
  let library;
  before(() => (library = buildLibrary({ files: FILES })));
  const load = (source) =>
    build({ "app.ts": `${IMPORTS}\n${source}\n${ROOT}` }, { folder: withInstalled(library.folder) }).load();

  it("is advised as its source would be: by folder, by async, and in private and overloaded methods", async () => {
    const pointcuts = {
      async: "execution(async * tools.Saw.*(..))",
      plank: "execution(private * tools..*(tools.Plank))",
      either: "execution(* tools.Saw.set(..)) && !execution(* *(number)) && !execution(* *(string))",
      unused: "execution(* tools.Unused+.*(..)) || execution(* tools.Drill.spin())",
    };
    const advice = Object.entries(pointcuts).map(
      ([name, pointcut]) =>
        `@Before("${pointcut}") ${name}_(call: JoinPoint) { log.push("${name} " + call.signature.name); }`,
    );
    const { start, log } = await load(`import { Drill, Rack, Saw } from "${NAME}";
      @Aspect() export class Watch { ${advice.join("\n")} }
      @Component() export class User { constructor(readonly rack: Rack<string | number>) {} }
      @Application() export class App {
        @Bean() saw(): Saw { return new Saw(); }
        @Bean() drill(saw: Saw): Drill { return new Drill(saw); }
        @Bean() rack(): Rack<string> { return new Rack(); }
      }`);
    const drill = (await start()).getBean("drill");
    await Promise.all([drill.saw.cut(), drill.saw.later(), drill.saw.set(1), drill.spin()]);
    expect(log).to.deep.equal(["async cut", "plank measure", "either set", "unused spin"]);
  });

  it("has its classes found by a scan's filter, although nothing imports it", async () => {
    const { start } = await load(`@Application()
      @ComponentScan({ basePackages: "${NAME}", includeFilters: [{ regex: /Saw|Drill/ }] })
      export class App {}`);
    const context = await start();
    expect(context.getBean("drill").saw).to.equal(context.getBean("saw"));
  });

  it("has less metadata than declarations, and none for each public method", () => {
    const sizes = (count) => {
      const methods = Array.from(
        { length: count },
        (_, n) => `find${n}(id: string, row: Row): Row[] { return [row]; }`,
      );
      const source = `export interface Row { id: string }\nexport class Rows { ${methods.join("\n")} }`;
      const { folder } = buildLibrary({ files: { "index.ts": source } });
      const text = fs.readFileSync(path.join(folder, "dist/index.d.ts"), "utf8");
      return text.split("// weftly-metadata").map(({ length }) => length);
    };
    const [declarations, metadata] = sizes(5);
    expect(metadata).to.be.below(declarations).and.equal(sizes(50)[1]);
  });
});
