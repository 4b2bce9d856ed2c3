import { expect } from "chai";
import { build } from "../support/project.js";

const COUNT = 30;
const HEAD = `import { Application, Aspect, Before, Component, ComponentScan, createContext, Primary } from "weftly";`;

const service = (n) => `${HEAD}
  ${n ? `import type { Service${n - 1} } from "./service${n - 1}.js";` : 'import type { Mailer } from "./contracts.js";'}
  @Component() export class Service${n} {
    constructor(private readonly next: ${n ? `Service${n - 1}` : "Mailer"}) {}
    run(): string { return this.next.run(); }
  }`;

const mailer = (name, marks = "") => `@Component() ${marks} export class ${name} implements Mailer {
  run(): string { return "${name}"; }
}`;

const testRoot = (source, scan = '["../shop"]') => `${HEAD}
  import { log, type Mailer } from "../shop/contracts.js";
  ${source}
  @Application() @ComponentScan(${scan}) export class Test {}
  export const run = async () => {
    const context = await createContext(Test);
    return [context.getBean<Mailer>("service${COUNT - 1}").run(), ...log.splice(0)];
  };`;

const SHOP = {
  ...Object.fromEntries(Array.from({ length: COUNT }, (_, n) => [`shop/service${n}.ts`, service(n)])),
  "shop/contracts.ts": "export interface Mailer { run(): string }\nexport const log: string[] = [];",
  "shop/smtp.ts": `${HEAD} import { log, type Mailer } from "./contracts.js"; ${mailer("Smtp")} log.push("smtp loaded");`,
  "shop/audit.ts": `${HEAD} import { log } from "./contracts.js";
    @Aspect() export class Audit { @Before("execution(* Service*.run())") note(): void { if (!log.includes("audit")) log.push("audit"); } }`,
  "shop/app.ts": `${HEAD} @Application() export class Shop {}`,
};

const TESTS = {
  "test/plain.test.ts": testRoot(""),
  "test/faked.test.ts": testRoot(mailer("Fake", "@Primary()")),
  "test/spied.test.ts": testRoot(
    `@Aspect() export class Spy { @Before("execution(* Service7.run())") see(): void { log.push("spy"); } }`,
  ),
  "test/offline.test.ts": testRoot(mailer("Fake"), '{ basePackages: "../shop", excludeFilters: [{ regex: /Smtp/ }] }'),
};

describe("many roots over the same beans", () => {
  let project;
  const run = async (name) => (await project.load(`test/${name}.test.ts`)).run();
  before(() => (project = build({ ...SHOP, ...TESTS })));

  // This comes first, as the other tests load the file that it must not.
  it("never load a file that runs code, and that they would not load alone", async () => {
    expect(await run("offline")).to.deep.equal(["Fake", "audit"]);
  });

  it("each keep their own beans and advice", async () => {
    expect(await run("plain")).to.deep.equal(["Smtp", "smtp loaded", "audit"]);
    expect(await run("faked")).to.deep.equal(["Fake", "audit"]);
    expect(await run("spied")).to.deep.equal(["Smtp", "audit", "spy"]);
  });

  it("write only the rows that differ from the application's", () => {
    const whole = project.emitted("shop/app.ts").length;
    for (const name of ["plain", "faked", "spied"])
      expect(project.emitted(`test/${name}.test.ts`).length, name).to.be.below(whole / 4);
  });

  it("take from each other the rows in which they all differ from the application", async () => {
    const unaudited = testRoot("", '{ basePackages: "../shop", excludeFilters: [{ regex: /Audit/ }] }');
    const { emitted, load } = build({ ...SHOP, "test/a.test.ts": unaudited, "test/b.test.ts": unaudited });
    expect(emitted("test/b.test.ts").length).to.be.below(emitted("test/a.test.ts").length / 4);
    expect(await (await load("test/b.test.ts")).run()).to.deep.equal(["Smtp", "smtp loaded"]);
  });

  it("do not take rows from a root whose file starts it", () => {
    const started = build({ ...SHOP, ...TESTS, "shop/app.ts": `${SHOP["shop/app.ts"]} await createContext(Shop);` });
    for (const file of Object.keys(TESTS)) expect(started.emitted(file), file).to.not.include("shop/app.js");
  });
});
