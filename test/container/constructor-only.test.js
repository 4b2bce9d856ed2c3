// A singleton that needs only its constructor called is created at once. A post-processor sends it the general way.
import { expect } from "chai";
import fc from "fast-check";
import { ApplicationContext } from "../../dist/runtime/index.js";
import { attempt } from "../support/project.js";
import { importsFor } from "./applications.js";

const SEED = 20_261_225;
const SIZE = 6;
const id = fc.nat(SIZE - 1);
const bean = fc.record({
  mark: fc.constantFrom("", "", "", "@Lazy", '@Scope("prototype")'),
  needs: fc.array(id, { maxLength: 2 }),
});
const graphs = fc.sample(fc.array(bean, { minLength: SIZE, maxLength: SIZE }), { seed: SEED, numRuns: 25 });

/** Edges lead to lower numbers, so there is no cycle. The classes are registered in another order. */
function sourceOf(graph) {
  const classes = [2, 0, 5, 1, 3, 4].map((own) => {
    const parameters = graph[own].needs.filter((to) => to < own).map((to, n) => `readonly d${n}: B${to}`);
    return `@Component ${graph[own].mark} class B${own} {
      constructor(${parameters.join(", ")}) { probe.on("construct", ${own}); }
      @PreDestroy end() { probe.on("destroy", ${own}); }
    }`;
  });
  const source = `${classes.join("\n")}\n@Application export class App {}`;
  return `${importsFor(source)}\nexport const probe = { on(step: string, id: number) {} };${source}`;
}

/** All that can be seen of one run, in which one constructor may fail and another may ask the context for a bean. */
async function record({ App, probe }, { failing, asking, asked, isAsync }, processor) {
  const log = [];
  const note = (error) => void log.push([error.name, error.message, error.chain]);
  const context = new ApplicationContext(App);
  if (processor) context.addBeanPostProcessor(processor);
  const pending = [];
  probe.on = (step, own) => {
    log.push([step, own]);
    if (step !== "construct") return;
    if (own === failing) throw new Error("planned");
    if (own !== asking) return;
    if (isAsync) pending.push(context.getBeanAsync(`b${asked}`).catch(note));
    else context.getBean(`b${asked}`);
  };
  await context.refresh().catch(note);
  await Promise.all(pending);
  for (let own = 0; own < SIZE; own++) await context.getBeanAsync(`b${own}`).catch(note);
  await context.close();
  return log;
}

describe("a bean that needs only its constructor called", () => {
  it("is created, fails and is destroyed as one with a post-processor is", async () => {
    const project = attempt(Object.fromEntries(graphs.map((graph, index) => [`g${index}/app.ts`, sourceOf(graph)])));
    expect(project.typeErrors).to.deep.equal([]);
    const modules = await Promise.all(graphs.map((_, index) => project.load(`g${index}/app.ts`)));
    const plan = fc.record({ failing: fc.nat(SIZE * 3), asking: fc.nat(SIZE), asked: id, isAsync: fc.boolean() });
    const seen = new Set();
    const agrees = async (module, run) => {
      const log = await record(module, run);
      expect(log).to.deep.equal(await record(module, run, { postProcessAfterInitialization: (made) => made }));
      for (const [kind] of log) seen.add(kind);
    };
    await fc.assert(fc.asyncProperty(fc.constantFrom(...modules), plan, agrees), { seed: SEED, numRuns: 600 });
    expect([...seen]).to.include.members(["destroy", "BeanCreationError", "BeanCurrentlyInCreationError"]);
  });
});
