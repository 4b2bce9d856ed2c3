import { expect } from "chai";
import { buildLibrary, NAME, withInstalled } from "../libraries/billing.js";
import { build, expectFindings } from "../support/project.js";
import { IMPORTS } from "./scenarios.js";
import { warningsDuring } from "./warnings.js";

const LIBRARY = {
  "index.ts": `export * from "./kit/kit.js";`,
  "kit/kit.ts": `${IMPORTS}
    export const log: unknown[] = [];
    export const Timed = annotation<{ unit: string }>();
    export const Job = annotation(Service, Timed({ unit: "ms" }));
    class Refused extends Error {}
    export const refuse = (): never => { throw new Refused("no"); };
    export interface Labelled { label(): string }
    class Label implements Labelled { label() { return "label"; } }
    export class Where { @Pointcut("execution(public * *(..))") visible() {} }
    @Aspect() @DeclareWarning("execution(* legacy*(..))", "Retire it.") export class Timing {
      @DeclareParents("@Job *", Label) static labelled: Labelled;
      @Around("@within(timed)") time(call: ProceedingJoinPoint, timed: AttributesOf<typeof Timed>) { log.push(timed.unit); return call.proceed(); }
      @AfterThrowing("@within(Job)", { throwing: "error" }) refused(error: Refused) { log.push(error.message); }
      @Before("execution(* neverThere(..))") idle() {}
    }
    export const Locked = annotation();
    @Service() export class Vault { @Locked open() {} }
    @Aspect() export class Guard { @Before("@annotation(Locked)") check() {} }
    export abstract class Tracing {
      abstract scope(): void;
      @Before("scope() && Where.visible()") trace(call: JoinPoint) { log.push(call.signature.name); }
    }`,
};

const APP = `${IMPORTS}
  import { Import } from "weftly";
  import { Job, log, refuse, Timing, Tracing, type Labelled } from "${NAME}";
  @Job class Nightly {
    run(): void { refuse(); }
    private legacyRun() {} // warning: declared-warning
  }
  @Aspect() class Traced extends Tracing { @Pointcut("within(Nightly) && ${NAME}.kit.Where.visible()") scope() {} }
  @Application() @Import(Timing) class App {}
  export async function run() {
    const context = await createContext(App);
    try { context.getBean(Nightly).run(); } catch {}
    return [...log, context.getBean<Labelled>().label()];
  }`;

describe("aspects from a compiled library", () => {
  let library;
  before(() => (library = buildLibrary({ files: LIBRARY })));

  it("bring their annotations, named pointcuts, introductions and rules", async () => {
    expect(library.findings).to.deep.equal([]);
    const project = expectFindings({ "app.ts": APP }, { folder: withInstalled(library.folder) });
    expect(await (await project.load()).run()).to.deep.equal(["ms", "run", "no", "label"]);
    expect(project.emitted("app.ts")).to.not.include(".joinPoint(");
  });

  it("have their annotations judged in the application, and checked in each call", async () => {
    const source = (
      imports,
      mark,
    ) => `${IMPORTS} import { Import } from "weftly"; import { Guard, Vault } from "${NAME}";
      @Application() @Import(${imports}) export class App {} ${mark}
      const make = <T>(type: new () => T) => new type();
      export const start = () => createContext(App), stray = () => make(Vault).open();`;
    const folder = () => withInstalled(library.folder);
    expectFindings({ "app.ts": source("Vault", "// warning: idle-library-annotation") }, { folder: folder() });
    const { start, stray } = await expectFindings(
      { "app.ts": source("Vault, Guard", "") },
      { folder: folder() },
    ).load();
    const context = await start();
    const warnings = await warningsDuring(stray);
    await context.close();
    expect(warnings.join()).to.match(/^Vault\.open .*@Locked/);
  });

  it("report inherited advice that matches nothing at the project's own aspect", () => {
    const source = APP.replace("within(Nightly)", "bean(none)");
    const { findings } = build({ "app.ts": source }, { folder: withInstalled(library.folder) });
    expect(findings.find(({ id }) => id === "unmatched-advice").at.file).to.equal("src/app.ts");
  });
});
