import { createRequire } from "node:module";
import path from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { compile } from "../../dist/transformer/compile.js";
import { rebuild, remember } from "../../dist/transformer/rebuild.js";
import { attempt, hostFor, writeFiles } from "../support/project.js";

const ts = createRequire(import.meta.url)("typescript");

const service = (bodies) => `import { Autowired, Bean, Service, type ApplicationContext } from "weftly";
import { Helper, LIMIT } from "./helper.js";
export class Base { run(n: number): number { return n; } }
@Service() export class Work extends Base {
  @Autowired() context!: ApplicationContext;
  override run(n: number): number { ${bodies[0]} return n; }
  inferred() { ${bodies[1]} return 1; }
  getOrder(): number { ${bodies[2]} return 1; }
  @Bean() helper(): Helper { ${bodies[3]} return new Helper(); }
  last(n: number): unknown { ${bodies[4]} return this.context.getBean<Helper>(); }
}
export const WHERE = "execution(* Work.*(..)) || execution(* Base.*(..))";
`;

const FILES = {
  "app.ts": 'import { Application } from "weftly"; @Application() export class App {}',
  "helper.ts": "export const LIMIT = 1; export class Helper { help(): void {} }",
  "aspect.ts": `import { Aspect, Before } from "weftly"; import { WHERE } from "./work.js";
    @Aspect() export class Watch { @Before(WHERE) see(): void {} }`,
};

const WITH_LITERAL = { ...FILES, "aspect.ts": FILES["aspect.ts"].replace("(WHERE)", '("execution(* Work.*(..))")') };

const HARMLESS = ["", "void 1;", "void 22;", "\nvoid 1;\n", "// note\n", "if (this) throw new Error(`no ${1}`);"];
const TELLING = [
  "void arguments;",
  "super.run(1);",
  "void LIMIT;",
  "new Work();",
  "this.helper();",
  "this.context.getBean<Base>();",
  "this.context.getBean('nobody');",
  "@Service() class Inner {}",
  "interface Local {}",
  "const chain$ = 1, run$body = 2;",
  "if (this) return 'text' as never as 2;",
  "} extra(): void {",
  "{",
  "/*",
];

/** Applies each set of bodies in turn. Gives, for each, whether the last build could be reused. */
function replay(steps, compilerOptions, files = FILES) {
  const { folder } = attempt({ ...files, "work.ts": service(steps[0]) }, { compilerOptions });
  const config = ts.getParsedCommandLineOfConfigFile(path.join(folder, "tsconfig.json"), {}, ts.sys);
  let memory;
  return steps.map((bodies) => {
    writeFiles(folder, { "src/work.ts": service(bodies) });
    const program = ts.createProgram(config.fileNames, config.options, hostFor(config.options, folder));
    const reused = memory && rebuild(ts, program, {}, memory);
    const clean = compile(ts, program, {});
    const summary = ({ outputs, findings }) => JSON.stringify([[...outputs()], findings]);
    if (reused) expect(summary(reused.outcome), JSON.stringify(bodies)).to.equal(summary(clean));
    memory = reused?.memory ?? remember(program, {}, clean);
    return !!reused;
  });
}

const edited = (edits) =>
  edits.reduce((steps, [index, text]) => [...steps, steps.at(-1).with(index, text)], [["", "", "", "", ""]]);

describe("rebuilding after an edit inside a body", () => {
  it("reuses the last build, unless the edit changes the model or moves a position that a table holds", () => {
    const edits = [
      [0, "void 1;"],
      [4, "\nvoid 1;\n"],
      [0, "void 22;"],
      [0, "void arguments;"],
      [1, "void 1;"],
      [2, "\n"],
    ];
    expect(replay(edited(edits))).to.deep.equal([false, true, true, true, false, false, false]);
  });

  it("compiles everything when the body detaches an advised method, or replaces advice", () => {
    const aspect = `import { Aspect, Before, type JoinPoint } from "weftly";
      @Aspect() export class Watch { @Before("execution(* Work.*(..))") see(call: JoinPoint): void { void call.args; } }`;
    const texts = [
      "this.run(1);",
      "[1].map(this.run);",
      "",
      '(n as never as import("./aspect.js").Watch).see = () => {};',
      "",
    ];
    const steps = edited(texts.map((text) => [4, text]));
    expect(replay(steps, {}, { ...FILES, "aspect.ts": aspect })).to.deep.equal([
      false,
      true,
      false,
      false,
      false,
      false,
    ]);
  });

  it("compiles everything when a body gains or loses a finding of the scan, or a comment that silences one", () => {
    const inner = (read) => `class Inner { @Autowired() helper!: Helper; constructor() { void ${read}; } }`;
    const texts = [inner("1"), inner("this.helper"), inner("1"), "", "\n// weftly-ignore idle-type\n", ""];
    expect(replay(edited(texts.map((text) => [4, text])))).not.to.include(true);
  });

  it("compiles everything when another file's model depends on the edited body", () => {
    const caller = `import { Service } from "weftly"; import type { Work } from "./work.js";
      @Service() export class Caller { constructor(readonly work: Work) {} call(): unknown { return this.work.last(1); } }`;
    expect(replay(edited([[4, "void 1;"]]), {}, { ...FILES, "caller.ts": caller })).to.deep.equal([false, false]);
  });

  it("compiles everything when another file's metadata points at a constant that has moved", () => {
    expect(replay(edited([[4, "\n"]]), { declaration: true })).to.deep.equal([false, false]);
  });

  for (const declaration of [false, true]) {
    it(`gives what a clean build gives, for seeded random edits${declaration ? ", with declarations" : ""}`, () => {
      const text = fc.oneof({ arbitrary: fc.constantFrom(...HARMLESS), weight: 2 }, fc.constantFrom(...TELLING));
      const edits = fc.sample(fc.tuple(fc.nat(4), text), { seed: declaration ? 7 : 11, numRuns: 70 });
      const reused = replay(edited(edits), { declaration }, declaration ? WITH_LITERAL : FILES);
      expect(reused.filter(Boolean)).to.have.length.above(3);
    });
  }
});
