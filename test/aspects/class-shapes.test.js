// Generated classes, woven with an aspect that only passes calls on, against the same classes as plain TypeScript.
// SHAPES and SEED in the environment make a wider or another run.
import { createRequire } from "node:module";
import { expect } from "chai";
import fc from "fast-check";
import { build } from "../support/project.js";
import { isField, LINEAGES, MAKERS, MEMBERS, PROTOTYPE_LINEAGES, SUPPORT } from "./class-shapes.js";
import { warningsDuring } from "./warnings.js";

const ts = createRequire(import.meta.url)("typescript");
const ALL_LINEAGES = { ...LINEAGES, ...PROTOTYPE_LINEAGES };
const oneOf = (table) => fc.constantFrom(...Object.keys(table));
const SHAPES = fc
  .record({ member: oneOf(MEMBERS), lineage: oneOf(ALL_LINEAGES), maker: oneOf(MAKERS), onClass: fc.boolean() })
  .filter(({ member, lineage }) => !(isField(member) && lineage in PROTOTYPE_LINEAGES));

/** The shape's module. Without Weftly it has neither annotation nor wiring, and makes its object itself. */
function sourceOf({ member, lineage, maker, onClass }, name, woven) {
  const { top = "", wiring = "", made } = woven ? MAKERS[maker](name) : { made: "new Subject()" };
  const isOnClass = woven && onClass && /^(own|overriding|decorated class)$/.test(lineage);
  const run = MEMBERS[member](woven && !isOnClass ? "@Traced" : "", "this.constructor.name");
  const classes = ALL_LINEAGES[lineage]({
    top: `${isOnClass ? "@Traced " : ""}${top}`,
    run,
    plain: MEMBERS[member]("", 'String("plain")'),
  });
  return `${classes}\n${wiring}
    export const obtain = async (context: any): Promise<unknown> => ${made ?? `context.getBeanAsync("${name}")`};`;
}

/** All that a caller can see of `run`. */
async function observe(object) {
  const { name, length, [Symbol.toStringTag]: kind } = object.run;
  const result = await object.run(1, 2);
  const values = [];
  for await (const value of result) values.push(value);
  return { name, length, kind, values, isArray: Array.isArray(result), keys: Object.keys(object) };
}

function observeUnwoven(shape, compilerOptions) {
  const options = { compilerOptions: { ...compilerOptions, module: "CommonJS" } };
  const exports = {};
  new Function(
    "exports",
    ts.transpileModule(`${SUPPORT.replaceAll("export ", "")}\n${sourceOf(shape, "", false)}`, options).outputText,
  )(exports);
  return exports.obtain().then(observe);
}

const MODES = {
  "standard decorators": { compilerOptions: { target: "ES2022" } },
  "experimental decorators and ES2020": {
    decorators: "experimental",
    module: "cjs",
    compilerOptions: { target: "ES2020", experimentalDecorators: true },
  },
};

for (const [index, [mode, settings]] of Object.entries(MODES).entries()) {
  describe(`generated class shapes, with ${mode}`, () => {
    const seed = Number(process.env.SEED ?? 16) + index;
    // Experimental decorators cannot stand in a class expression.
    const possible = SHAPES.filter(({ lineage }) => !settings.decorators || lineage !== "class expression");
    const shapes = fc.sample(possible, { seed, numRuns: Number(process.env.SHAPES ?? 120) });
    const outcomes = [];

    before(async () => {
      const header = `import { Bean, Configuration, Lazy, Scope, Service } from "weftly"; import { Traced } from "./traced.js";
        import { copy, forward, hide, instantiate, never, passThrough, type Maker, type Named } from "./support.js";\n`;
      const project = build(
        {
          "support.ts": SUPPORT,
          "traced.ts": `import { annotation, Around, Aspect, type ProceedingJoinPoint } from "weftly";
            export const Traced = annotation();
            @Aspect() export class Tracer {
              calls = 0;
              @Around("@annotation(Traced) || @within(Traced)") pass(call: ProceedingJoinPoint) { this.calls++; return call.proceed(); }
            }`,
          "app.ts": `import { Application, createContext } from "weftly";
            @Application() class App {} export const start = () => createContext(App);`,
          ...Object.fromEntries(shapes.map((shape, n) => [`s${n}.ts`, header + sourceOf(shape, `s${n}`, true)])),
        },
        settings,
      );
      const context = await (await project.load()).start();
      const tracer = context.getBean("tracer");
      for (const [n, shape] of shapes.entries()) {
        const findings = project.findings.filter(({ at }) => at.file === `src/s${n}.ts`).map(({ id }) => id);
        const outcome = { ...shape, findings, unwoven: await observeUnwoven(shape, settings.compilerOptions) };
        // Below ES2022 the compiler assigns a field in the constructor, where its function gets no name.
        const isNameless = isField(shape.member) && settings.compilerOptions.target !== "ES2022";
        const { obtain } = await project.load(`s${n}.ts`);
        tracer.calls = 0;
        outcome.warnings = await warningsDuring(async () => {
          const object = await obtain(context).catch(({ message }) => void (outcome.refusal = message));
          outcome.woven = object && { ...(await observe(object)), ...(isNameless && { name: "" }) };
        });
        outcomes.push({ ...outcome, advised: tracer.calls });
      }
      await context.close();
    });

    const each = (check) => outcomes.forEach((outcome) => check(outcome, JSON.stringify({ seed, ...outcome })));

    it("behave as they do unwoven", () => {
      each(({ woven, unwoven, refusal }, label) => refusal ?? expect(woven, label).to.deep.equal(unwoven));
    });

    it("have their advice once, or say at run time which method lacks it", () => {
      each(({ advised, warnings, refusal }, label) => {
        const reports = [...warnings, ...(refusal ? [refusal] : [])];
        expect(advised + reports.length, label).to.equal(1);
        for (const report of reports) expect(report, label).to.match(/(Holder|Subject)\.run\b.*@Traced/);
      });
    });

    it("are advised wherever the context makes the object and the types show the method", () => {
      const isKnown = ({ lineage, maker }) =>
        !/^(unknown|untyped)/.test(lineage) && !/outside|another|elsewhere/.test(maker);
      expect(outcomes.filter(isKnown).length).to.be.greaterThan(outcomes.length / 3);
      each((outcome, label) => isKnown(outcome) && expect(outcome.advised, label).to.equal(1));
    });

    it("are not said to have an annotation without effect when they are advised", () => {
      // An override without the annotation is reported for its own body, which the advice does not cover.
      each(
        ({ advised, findings }, label) =>
          advised &&
          expect(
            findings.filter((id) => id !== "dropped-annotation"),
            label,
          ).to.deep.equal([]),
      );
    });
  });
}
