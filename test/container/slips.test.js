// Mistakes that would otherwise show only at start-up, or never.
import { expect } from "chai";
import { attempt, expectFindings } from "../support/project.js";
import { failureOf, importsFor } from "./applications.js";

const SOURCES = {
  scopes: `
    @Component() @Scope("protoype") class A {} // warning: misspelt-scope
    @Component() @Scope("Singleton") class B {} // warning: misspelt-scope
    @Component() @Scope("tenatn") class C {} // warning: misspelt-scope
    @Component() @Scope("version") class D {}
    @Component() @Scope("requests") class E {}
    @Component() @Scope("sessions") class F {}
    @Application() @ImportResource("./beans.xml") export class App {}
    class Plain {}
    export const start = (scope: Scope) => createContext(App, { scopes: { tenant: scope, requests: scope } });
    export const add = (context: ApplicationContext, scope: Scope) => context.registerScope("sessions", scope);`,
  profiles: `
    @Component() @Profile("eu & !prdo") class A {} // warning: misspelt-profile
    @Component() @Profile("us", "dev2", "cloud", "default") class B {}
    @Application({ profiles: ["dev", ["prod", "eu"]] }) class App {}`,
  phases: `
    @Component() class Poller { start() {} stop() {} isRunning() { return true; } getPhase() { return 1; } } // warning: undeclared-callback
    @Component() class Stopwatch { start() {} stop() {} isRunning() { return true; } }
    @Application() class App {}`,
  generics: `
    class Pet { pet = 1; } class Vet { vet = 1; }
    interface Repo<T> { all(): T[] }
    @Component() class Pets implements Repo<Pet> { all() { return [new Pet()]; } }
    @Component() class Cache<T> { items: T[] = []; }
    @Component() class Queue<T> { items: T[] = []; }
    @Component() class Single<T> { items: T[] = []; }
    @Component() class Printer<T> { print(item: T): void {} }
    @Component() @Scope("prototype") class Buffer<T> { items: T[] = []; }
    @Component() @Scope("prototype") class Finder<T> { constructor(readonly repo: Repo<T>) {} }
    @Component() class A { constructor(a: Cache<Pet>, b: Printer<Pet>, c: Buffer<Pet>, d: Finder<Pet>, e: Single<Pet>, f: Queue<Pet>) {} }
    @Component() class B { constructor(b: Printer<Vet>, c: Buffer<Vet>, d: Single<Pet>, e: Single<any>) {} }
    @Component() class C { constructor(cache: Cache<Vet>) {} } // warning: shared-generic
    @Component() class D { constructor(finder: Finder<Vet>) {} } // error: generic-dependency
    @Component() class Shelf<T> { items: T[] = []; }
    @Component() @Scope("prototype") class Desk<T> { constructor(readonly shelf: Shelf<T>) {} }
    type VetDesk = Readonly<Desk<Vet>>;
    @Component() class E { constructor(desk: Desk<Pet>) {} }
    @Component() class F { constructor(desk: VetDesk) {} } // warning: shared-generic
    @Component() @Fallback() class Box<T> { items: T[] = []; }
    @Component() class VetBox extends Box<Vet> {}
    @Component() class G { constructor(pets: Box<Pet>, vets: Box<Vet>) {} }
    @Application() class App {}
    export const find = async () => (await createContext(App)).getBean<Queue<Vet>>(); // warning: shared-generic`,
};

describe("slips", () => {
  let project;
  before(() => {
    const files = Object.entries(SOURCES).map(([name, source]) => [`${name}/app.ts`, importsFor(source) + source]);
    project = expectFindings({
      ...Object.fromEntries(files),
      "scopes/beans.xml": `<beans><bean class="scopes.Plain" scope="prototyp"/></beans> <!-- warning: misspelt-scope -->`,
    });
  });
  const messageOf = (id) => project.findings.find((finding) => finding.id === id).message;

  it("are reported with what was meant", () => {
    expect(messageOf("misspelt-scope")).to.include("Did you mean 'prototype'?");
    expect(messageOf("misspelt-profile")).to.include("no profile 'prdo'. Did you mean 'prod'?");
    expect(messageOf("shared-generic")).to.include("both as a Cache<Vet> and as a Cache<Pet>");
    expect(messageOf("generic-dependency")).to.include("needs a Repo<Vet> for 'repo', but it gets 'pets'");
  });

  it("in a scope's name are explained at run time too", async () => {
    const { start } = await project.load("scopes/app.ts");
    expect((await failureOf(start({}))).message).to.include("Did you mean 'prototype'?");
  });
});

describe("a file with export =", () => {
  const component = (name) => `@Component() class ${name} {}`;
  const file = (source) => `${importsFor(source)} ${source}`;
  const files = {
    "listed/one.ts": file(`${component("One")} export = One;`),
    "listed/more.ts": file(`${component("Two")} ${component("Three")} export = { Two, third: Three };`),
    "listed/app.ts": file(
      `${component("Four")} @Application() class App {} export = { start: () => createContext(App) };`,
    ),
    "hidden/parts.ts": file(`${component("Hidden")} export = 1;`),
    "hidden/app.ts": file("@Application() class App {}"),
  };

  it("gives the classes that it lists, and is refused for others", async () => {
    const project = attempt(files, { module: "cjs" });
    expect(project.findings.map(({ id, at }) => [id, at.file])).to.deep.equal([
      ["unreachable-class", "src/hidden/parts.ts"],
    ]);
    const context = await (await project.load("listed/app.ts")).start();
    const names = ["one", "two", "three", "four"].map((name) => context.getBean(name).constructor.name);
    expect(names).to.deep.equal(["One", "Two", "Three", "Four"]);
  });
});
