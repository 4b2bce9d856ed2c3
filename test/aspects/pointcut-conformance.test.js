import { expect } from "chai";
import { attempt, build } from "../support/project.js";
import { modelFiles, recorded } from "./pointcut-model.js";

// A type pattern with no package matches simple names in any folder, so these mean what the recorded ones do.
const SAME_AS = new Map([
  ["within(*Service)", "within(*..*Service)"],
  ["execution(* *Service.*(..))", "execution(* *..*Service.*(..))"],
]);
const VALID_HERE = ["within(Order)"];

const aspect = (expressions) => `
  import { Application, Aspect, Before, createContext, type JoinPoint } from "weftly";
  export const seen = ${JSON.stringify(expressions)}.map(() => new Set<string>());
  @Aspect() class Probe {
    ${expressions
      .map(
        (expression, index) =>
          `@Before(${JSON.stringify(expression)}) a${index}(call: JoinPoint) { seen[${index}].add(call.signature.declaringTypeName + "." + call.signature.name); }`,
      )
      .join("\n")}
  }
  @Application() class App {}
  export const start = () => createContext(App);`;
const FIRST_LINE = 5;

describe("pointcuts, as recorded from AspectJ", () => {
  it("advise the methods that AspectJ selects", () => expectRecordedMatches({}));

  it("do so in the plain form of output", () => expectRecordedMatches({ plain: true }));

  async function expectRecordedMatches(settings) {
    const expressions = recorded.cases.map(({ expression }) => expression);
    const project = build({ ...modelFiles, "app.ts": aspect(expressions) }, settings);
    const { start, seen } = await project.load();
    const context = await start();
    const beanOf = (name) => context.getBean(name.replace(/^.*\.(.)/, (_, first) => first.toLowerCase()));
    const values = { string: "text", number: 1, boolean: true };
    const methodsOf = (name) => {
      const type = recorded.types.find((each) => each.name === name?.split(".").at(-1));
      return type ? [...type.methods, ...methodsOf(type.extends)] : [];
    };
    for (const { name } of recorded.types.filter(({ kind }) => kind === "class")) {
      for (const method of methodsOf(name)) {
        const args = method.params.map((type) => values[type] ?? beanOf(type.replace("Entity", "Product")));
        beanOf(`.${name}`)[method.name](...args);
      }
    }
    await context.close();

    const unused = project.findings.filter(({ id }) => id === "unmatched-advice").map(({ at }) => at.line - FIRST_LINE);
    expressions.forEach((expression, index) => {
      const { matches } = recorded.cases.find((each) => each.expression === (SAME_AS.get(expression) ?? expression));
      expect([...seen[index]].sort(), expression).to.deep.equal(matches);
      expect(unused.includes(index), `${expression} is reported as matching nothing`).to.equal(matches.length === 0);
    });
  }

  it("are refused where AspectJ refuses them", () => {
    const { findings } = attempt({ ...modelFiles, "app.ts": aspect(recorded.invalid) });
    const errors = findings.filter(({ severity }) => severity === "error");
    const refused = errors.map(({ at }) => recorded.invalid[at.line - FIRST_LINE]);
    expect(refused).to.have.members(recorded.invalid.filter((expression) => !VALID_HERE.includes(expression)));
  });
});
