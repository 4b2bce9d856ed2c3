import { expect } from "chai";
import fc from "fast-check";
import { createContext } from "../../dist/runtime/index.js";
import { attempt } from "../support/project.js";
import { importsFor } from "./applications.js";

const SEED = 20_240_611;

const edge = fc.record({ to: fc.nat(), by: fc.constantFrom("constructor", "field", "field", "setter", "dependsOn") });
const bean = fc.record({
  scope: fc.constantFrom("eager", "eager", "eager", "lazy", "prototype"),
  slow: fc.boolean(),
  edges: fc.array(edge, { maxLength: 2 }),
});
const graphs = fc.sample(fc.array(bean, { minLength: 2, maxLength: 7 }), { seed: SEED, numRuns: 160 });

function sourceOf(graph) {
  const classes = graph.map(({ scope, slow, edges }, id) => {
    const by = (kind, write) => edges.flatMap((each, n) => (each.by === kind ? write(each.to % graph.length, n) : []));
    return `
      @Component ${{ eager: "", lazy: "@Lazy", prototype: '@Scope("prototype")' }[scope]}
      ${by("dependsOn", (to) => `@DependsOn("b${to}")`).join(" ")}
      class B${id} {
        ${by("field", (to, n) => `@Autowired d${n}!: B${to};`).join(" ")}
        ${by("setter", (to, n) => `d${n}?: object; @Autowired set${n}(d: B${to}) { this.d${n} = d; }`).join(" ")}
        constructor(${by("constructor", (to, n) => `readonly d${n}: B${to}`).join(", ")}) { probe.on("construct", ${id}, this); }
        @PostConstruct ${slow ? "async init() { await null;" : "init() {"} probe.on("init", ${id}, this); }
        @PreDestroy ${slow ? "async end() { await null;" : "end() {"} probe.on("destroy", ${id}, this); }
      }`;
  });
  const source = `${classes.join("")}\n@Application export class App {}`;
  return `${importsFor(source)}\nexport const probe = { on(step: string, id: number, bean: object) {} };${source}`;
}

/** Starts a graph, asks for all its beans at once, in a given order, and closes it. */
async function exercise({ App, probe }, order, failing) {
  const steps = { construct: [], init: [], destroy: [] };
  probe.on = (step, id, bean) => {
    if (failing?.step === step && failing.id === id && step !== "destroy") throw new Error("planned");
    steps[step].push({ id, bean });
    if (failing?.step === step && failing.id === id) throw new Error("planned");
  };
  const errors = [];
  const context = await createContext(App).catch((error) => void errors.push(error));
  const asked = context
    ? order.map((id) => context.getBeanAsync(`b${id}`).catch((error) => void errors.push(error)))
    : [];
  const beans = new Map((await Promise.all(asked)).map((bean, index) => [order[index], bean]));
  await context?.close().catch((error) => errors.push(error));
  return { steps, beans, errors };
}

describe("random graphs", () => {
  const accepted = [];
  const refused = [];
  before(async () => {
    const project = attempt(Object.fromEntries(graphs.map((graph, index) => [`g${index}/app.ts`, sourceOf(graph)])));
    expect(project.typeErrors).to.deep.equal([]);
    for (const [index, graph] of graphs.entries()) {
      const isRefused = project.findings.some(
        ({ at, severity }) => severity === "error" && at.file === `src/g${index}/app.ts`,
      );
      (isRefused ? refused : accepted).push({ graph, module: await project.load(`g${index}/app.ts`) });
    }
    expect(Math.min(accepted.length, refused.length)).to.be.above(30);
  });

  const runs = (cases) =>
    fc.constantFrom(...cases.keys()).chain((index) => {
      const ids = [...cases[index].graph.keys()];
      const failing = fc.record({ step: fc.constantFrom("construct", "init", "destroy"), id: fc.constantFrom(...ids) });
      return fc.record({
        index: fc.constant(index),
        order: fc.shuffledSubarray(ids, { minLength: ids.length }),
        failing,
      });
    });
  const holds = (cases, check) =>
    fc.assert(
      fc.asyncProperty(runs(cases), ({ index, order, failing }) => check(cases[index], order, failing)),
      { seed: SEED, numRuns: 600 },
    );
  const singletons = (graph, steps) => steps.filter(({ id }) => graph[id].scope !== "prototype");

  it("what the build accepts starts, with each singleton made once and shared", () =>
    holds(accepted, async ({ graph, module }, order) => {
      const { steps, beans, errors } = await exercise(module, order);
      expect(errors).to.deep.equal([]);
      const ids = [...graph.keys()].filter((id) => graph[id].scope !== "prototype");
      for (const each of Object.values(steps)) expect(singletons(graph, each).map(({ id }) => id)).to.have.members(ids);
      for (const [id, bean] of beans) {
        for (const [n, { to, by }] of graph[id].edges.entries()) {
          const target = to % graph.length;
          if (by === "dependsOn") continue;
          expect(bean[`d${n}`].constructor).to.equal(beans.get(target).constructor);
          if (ids.includes(target)) expect(bean[`d${n}`]).to.equal(beans.get(target));
        }
      }
    }));

  it("whatever was initialised is destroyed once, also when a bean fails", () =>
    holds([...accepted, ...refused], async ({ graph, module }, order, failing) => {
      const { steps, errors } = await exercise(module, order, failing);
      const initialised = singletons(graph, steps.init).map(({ bean }) => bean);
      expect(steps.destroy.map(({ bean }) => bean)).to.have.members(initialised);
      if (failing.step !== "destroy") expect(errors).not.to.be.empty;
    }));

  it("what the build refuses does fail", () =>
    holds(refused, async ({ module }, order) => {
      const { errors } = await exercise(module, order);
      expect(errors[0]?.name).to.equal("BeanCurrentlyInCreationError");
    }));
});
