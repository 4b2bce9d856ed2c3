import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { BeanCurrentlyInCreationError, createContext, NoSuchBeanDefinitionError } from "../../dist/runtime/index.js";
import { attempt, repository } from "../support/project.js";
import { importsFor } from "./applications.js";
import { rootOptions, setups, shared } from "./lifecycle-scenarios.js";

const recorded = JSON.parse(fs.readFileSync(path.join(repository, "fixtures/conformance/lifecycle.json"), "utf8"));

/** What Spring finds at start-up and the build finds first. The emitted code is run all the same. */
const REFUSED = {
  "field-cycle-forbidden": "forbidden-cycle",
  "constructor-cycle": "constructor-cycle",
  "prototype-cycle": "prototype-cycle",
  "missing-dependency": "unknown-qualifier",
  "depends-on-cycle": "constructor-cycle",
};

/** Where the design differs from the recording. */
const DIFFERENT = {
  // A cycle with a field in it works in any order.
  "mixed-cycle-constructor-side-first": {
    trace: ["> refresh", "b.construct", "a.construct", "a.init(b:early)", "b.init(a:ready)"],
    error: null,
  },
  // A failing destroy callback is reported, after the others have run.
  "destroy-failure": { error: "AppError" },
};

/** How many prototypes in a scenario have a destroy callback, which the build warns of. */
const UNDESTROYED = { "prototype-cycle": 2, "singleton-and-prototype-cycle": 1, "prototype-is-not-destroyed": 1 };

function kindOf(error, AppError) {
  if (error instanceof AggregateError) return kindOf(error.errors[0], AppError);
  if (error instanceof AppError) return "AppError";
  if (error instanceof NoSuchBeanDefinitionError) return "MissingBean";
  if (!(error instanceof BeanCurrentlyInCreationError)) return error.cause ? kindOf(error.cause, AppError) : error;
  if (/raw form/.test(error.message)) return "RawInjectionDespiteWrapping";
  return /@DependsOn/.test(error.message) ? "CircularDependsOn" : "CircularReference";
}

describe("the recorded lifecycle scenarios", () => {
  let project;
  before(() => {
    const files = { "shared.ts": shared };
    for (const { name } of recorded) {
      const source = `${setups[name].join("\n")}\n@Application(${rootOptions[name] ?? ""}) export class App {}`;
      const imports = 'import { AppError, log, Product, wrap, type Stateful } from "../shared.js";';
      files[`${name}/app.ts`] = `${importsFor(source)}\n${imports}\n${source}`;
    }
    project = attempt(files);
    expect(project.typeErrors).to.deep.equal([]);
  });

  for (const scenario of recorded) {
    it(scenario.name, async () => {
      const expected = { ...scenario, ...DIFFERENT[scenario.name] };
      const findings = project.findings.filter(({ at }) => at.file.startsWith(`src/${scenario.name}/`));
      const warnings = Array(UNDESTROYED[scenario.name] ?? 0).fill("prototype-destruction");
      expect(findings.map(({ id }) => id)).to.deep.equal([REFUSED[scenario.name] ?? [], warnings].flat());

      const { trace, AppError } = await project.load("shared.ts");
      const { App } = await project.load(`${scenario.name}/app.ts`);
      trace.length = 0;
      let context;
      let error = null;
      try {
        for (const step of expected.trace.filter((entry) => entry.startsWith(">"))) {
          trace.push(step);
          if (step === "> refresh") context = await createContext(App);
          else if (step === "> close") await context.close();
          else trace.push(`= ${context.getBean(step.slice("> get ".length)).state()}`);
        }
      } catch (thrown) {
        error = kindOf(thrown, AppError);
      }
      expect({ trace, error }).to.deep.equal({ trace: expected.trace, error: expected.error });
    });
  }
});
