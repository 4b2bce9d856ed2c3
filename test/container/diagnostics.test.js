import { expect } from "chai";
import { expectFindings, fixture } from "../support/project.js";
import { expectFindingsIn } from "./applications.js";

describe("the proof of wiring", () => {
  let findings;
  before(() => ({ findings } = expectFindings(fixture("container/faults"))));
  const messagesIn = (folder) =>
    findings.filter(({ at }) => at.file.startsWith(`src/${folder}/`)).map(({ message }) => message);

  it("gives a missing bean's chain and near misses", () => {
    const [unmarked, shaped, generic, hidden, vague, unscanned] = messagesIn("missing");
    expect(unmarked.split("\n  ")).to.deep.equal([
      "No bean of type Gateway for parameter 'gateway'.",
      "Needed by: controller → checkout → gateway",
      "CardGateway implements it, but has no @Component.",
      "Add @Component() to CardGateway, or return it from a @Bean method.",
    ]);
    expect(shaped).to.include("Add 'implements Mailer' to Smtp.");
    expect(generic).to.include("'words' is a Store<string>: its type arguments differ.");
    expect(hidden).to.include("'clock' is a SystemClock, but is declared as Clock.");
    expect(vague).to.include("'limits' may be meant, but its return type has no name.");
    expect(unscanned).to.include("Elsewhere is not reached by the scan of App.");
  });

  it("says why a collection is empty, and why a bean that nearly fits is not given", () => {
    const text = messagesIn("silent").join("\n");
    expect(text).to.include("Add @Component() to Forgotten").and.include("Add 'implements Check' to Shaped.");
    expect(text).to.include("Ask for Handler<any>.").and.include("Ask for Cache | null.");
    expect(text).to.include("so it may be absent").and.include("Ask for Shaped: the container awaits");
    expect(text).to.include("No bean of type Date named 'seed' for the call in 'start' under the profile 'prod'.");
  });

  it("names the profile under which wiring fails", () => {
    const firstLines = messagesIn("profiles").map((message) => message.split("\n")[0]);
    expect(firstLines).to.deep.equal([
      "No bean of type Mailer for parameter 'mailer' under the profile 'test'.",
      "2 beans of type Cache fit parameter 'cache' under the profiles 'prod' and 'eu', so it is ambiguous: redis, regional.",
      "Two beans are named 'zone' under the profiles 'prod' and 'eu'.",
      "No bean of type Tracer for parameter 'tracer' with no profile active.",
    ]);
    expect(messagesIn("profiles")[0]).to.include(`'smtp' fits, but exists only under @Profile("!test").`);
  });

  it("shows a cycle's path and each of its links", () => {
    const cycle = findings.find(({ id }) => id === "constructor-cycle");
    expect(cycle.message).to.include("a → b → c → a");
    expect(cycle.related.map(({ message }) => message)).to.deep.equal([
      "'a' takes 'b'.",
      "'b' takes 'c'.",
      "'c' depends on 'a'.",
    ]);
  });

  it("suggests the name that was meant", () => {
    const guesses = [...messagesIn("names"), ...messagesIn("lookups")].flatMap(
      (text) => text.match(/Did you mean '.*'/) ?? [],
    );
    expect(guesses).to.deep.equal(["reporting", "replica", "close", "mailer"].map((name) => `Did you mean '${name}'`));
  });

  it("shows both classes whose default names clash", () => {
    const { at, related } = findings.find(({ at }) => at.file.startsWith("src/clash/"));
    expect([related[0].at.file, at.file]).to.deep.equal(["src/clash/eu/tax.ts", "src/clash/us/tax.ts"]);
  });

  it("gives the way to an awaited or short-lived bean", () => {
    expect(messagesIn("awaited").join()).to.include("Needed by: report → connection");
    expect(messagesIn("scopes").join()).to.include("Needed by: worker → step → unit");
  });

  it("refuses nothing that only run time can decide", () => {
    expectFindingsIn({
      profiles: `interface Mailer {}
        @Component @Profile("dev") class Log implements Mailer {}
        @Component @Profile("prod") class Smtp implements Mailer {}
        @Component class User { constructor(mailer: Mailer) {} }
        @Component("zone") @Profile("dev") class Local {} @Component("zone") @Profile("prod") class Remote {}`,
      declared: `interface Mailer {}
        @Component @ConditionalOnProperty("smtp") class Smtp implements Mailer {}
        @Component @Profile("dev") class User { constructor(mailer: Mailer) {} }
        @Application({ profiles: ["dev", "prod"] }) export class App {}`,
      rescued: `interface Cache {}
        class Sometimes implements Condition { matches() { return true; } }
        @Component class One implements Cache {} @Component class Two implements Cache {}
        @Component @Primary @Conditional(Sometimes) class Three implements Cache {}
        @Component class User { constructor(cache: Cache) {} }`,
      cycle: `interface Step {}
        @Component class First { constructor(step: Step) {} }
        @Component class Back implements Step { constructor(first: First) {} }
        @Component @Primary @Profile("dev") class Plain implements Step {}`,
      overriding: `interface Store {}
        @Component("store") class Old implements Store { constructor(absent: Map<number, number>) {} } @Component("store") class New implements Store {}
        @Component class User { constructor(store: Store) {} }
        @Application({ allowBeanDefinitionOverriding: true }) export class App {}`,
      provided: `interface Clock {}
        @Component @DependsOn("clock") class User { constructor(clock: Clock) {} }
        @Application export class App { @Provided clock!: Clock; }`,
      lookups: `interface Clock {} class System implements Clock {}
        @Component @Profile("dev") class Tracer {}
        @Component @Lazy class Client { @PostConstruct async init() {} }
        @Configuration class Beans { @Bean clock(): Clock { return [new System()][0]!; } }
        export async function main(name: string) {
          const context = await createContext(App, { profiles: ["prod"] });
          await context.getBeanAsync(Client);
          context.getBean(Client);
          context.getBean(System);
          context.getBean(name);
          if (name) context.getBean(Tracer);
          if (context.containsBean("plugin")) context.getBean("plugin");
          try { context.getBean("absent"); } catch {}
          (await createContext(App)).getBeansOfType<Date>();
        }`,
    });
  });

  it("checks parameter decorators under experimental decorators", () => {
    const source = `interface Pool {}
      @Component class Main implements Pool {} @Component class Replica implements Pool {}
      @Component class User {
        constructor(@Qualifier("replica") pool: Pool, @Lazy() @Qualifier("main") other: Pool) {}
        plain(@Qualifier("main") pool: Pool) {} // error: lonely-decorator
        @Autowired set(@Qualifier("mian") pool: Pool) {} // error: unknown-qualifier
      }`;
    expectFindingsIn({ source }, { decorators: "experimental" });
  });
});
