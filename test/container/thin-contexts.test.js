// The build starts an application with less of the runtime where that cannot be told apart from all of it.
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import * as esbuild from "esbuild";
import { attempt } from "../support/project.js";
import { importsFor } from "./applications.js";

const PAIR = `
  @Component() class Mailer { [Symbol.dispose]() { log.push("mailer"); } }
  @Component() class Orders { constructor(readonly mailer: Mailer) {} [Symbol.dispose]() { log.push("orders"); } }`;
const USE = `const context = await createContext(App);
  log.push(context.getBean(Orders).mailer === context.getBean("mailer"));
  await context.close();`;
const USED = [true, "orders", "mailer"];

/** For each: the function that starts it, its beans, what it does, and what it logs. */
const CASES = {
  "constructors alone": ["createPlainContext", PAIR, USE, USED],
  "a failing constructor": [
    "createPlainContext",
    `${PAIR} @Component() class Broken { constructor(orders: Orders) { throw new Error("no"); } }`,
    `try { await createContext(App); } catch (error) { log.push((error as BeanCreationError).beanName); }`,
    ["orders", "mailer", "broken"],
  ],
  "lookups that fail": [
    "createPlainContext",
    PAIR,
    `const context = await createContext(App);
    try { context.getBean("absent"); } catch (error) { log.push((error as Error).message); }
    await context.close();
    try { context.getBean(Orders); } catch (error) { log.push((error as Error).message); }`,
    ["No bean named 'absent'. Define or register one.", "orders", "mailer", "The context is closed."],
  ],
  "a bean that wraps another of its type": [
    "createLookupContext",
    `interface Store {} @Component() class Cached implements Store { constructor(readonly inner: Store) {} }
    @Component() class Disk implements Store {}`,
    `log.push((await createContext(App)).getBean(Cached).inner instanceof Disk);`,
    [true],
  ],
  "a constructor cycle that was emitted in spite of its error": [
    "createLookupContext",
    `@Component() class A { constructor(b: B) {} } @Component() class B { constructor(a: A) {} }`,
    `try { await createContext(App); } catch (error) { log.push((error as Error).name); }`,
    ["BeanCurrentlyInCreationError"],
  ],
  "fields, factories, callbacks and advice": [
    "createLookupContext",
    `${PAIR} @Configuration() class Config { @Autowired() orders!: Orders; @Bean() async port() { return 80; }
      @PostConstruct() ready() { log.push("ready"); } }
    @Aspect() class Trace { @Before("execution(* Config.ready(..))") before() { log.push("before"); } }`,
    USE,
    ["before", "ready", ...USED],
  ],
  "a context that is passed on": [
    "createContext",
    PAIR,
    `${USE} log.push([context][0]!.isActive());`,
    [...USED, false],
  ],
  "an exported context": ["createContext", PAIR, `export ${USE}`, USED],
  "another method": ["createContext", PAIR, `log.push((await createContext(App)).containsBean("orders"));`, [true]],
  "a bean that injects the context": [
    "createContext",
    `@Component() class Finder { constructor(contexts: ObjectProvider<BeanFactory>) { log.push(contexts.getObject().containsBean("app")); } }`,
    `await createContext(App);`,
    [true],
  ],
  "a lookup of the environment": [
    "createContext",
    "",
    `log.push((await createContext(App)).getBean<Environment>().getProperty("absent", "fallback"));`,
    ["fallback"],
  ],
  "a view of the environment": [
    "createContext",
    `type Settings = Pick<Environment, "getProperty">;
    @Component() class Reader { constructor(settings: Settings) { log.push(settings.getProperty("absent", "none")); } }`,
    `await createContext(App);`,
    ["none"],
  ],
  "options that are spread": [
    "createContext",
    "",
    `const given = [App, { beans: { port: 80 } }] as const;
    log.push((await createContext(...given)).getBean("port" as string));`,
    [80],
  ],
  "a condition": ["createContext", `${PAIR} @Component() @Profile("never") class Absent {}`, USE, USED],
};

describe("a context that carries only what is used", () => {
  const fileOf = (title) => `${title.replace(/\W+/g, "-")}/app.ts`;
  let project;
  before(() => {
    const files = Object.entries(CASES).map(([title, [, beans, main]]) => {
      const source = `export const log: unknown[] = []; ${beans} @Application() class App {}\n${main}`;
      return [fileOf(title), `${importsFor(source)}\n${source}`];
    });
    project = attempt(Object.fromEntries(files));
    expect(project.typeErrors).to.deep.equal([]);
    expect(project.findings.map(({ id }) => id)).to.have.length(1);
  });

  for (const [title, [starter, , , log]] of Object.entries(CASES)) {
    it(`uses ${starter} for ${title}`, async () => {
      expect(project.emitted(fileOf(title))).to.match(new RegExp(`\\b${starter}\\((App|\\.{3}given)\\)`));
      expect((await project.load(fileOf(title))).log).to.deep.equal(log);
    });
  }

  it("bundles two beans in at most 6 kB", async () => {
    const stdin = { contents: 'import "./dist/constructors-alone/app.js";', resolveDir: project.folder };
    const { outputFiles } = await esbuild.build({ stdin, bundle: true, minify: true, format: "esm", write: false });
    expect(gzipSync(outputFiles[0].contents, { level: 9 }).length).to.be.within(1000, 6000);
  });
});
