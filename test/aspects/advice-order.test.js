import { expect } from "chai";
import fc from "fast-check";
import { cases, interpret, observe } from "../support/advice-order.js";
import { build } from "../support/project.js";
import { PRELUDE, stackSource } from "./stacks.js";

const MANAGER = `
  @Bean() transactions(): TransactionManager<object> {
    return new TransactionManager<object>({
      name: "log",
      acquire: () => ({}),
      release() {},
      begin: () => trace.push("tx.begin"),
      commit: () => trace.push("tx.commit"),
      rollback: () => trace.push("tx.rollback"),
    });
  }`;

/** Builds one application that holds all the stacks, and gives what each did. */
async function run(stacks, { transaction, ...settings } = {}) {
  const source = `${PRELUDE}
    import { createContext } from "weftly";
    ${transaction ? `import { TransactionManager } from "weftly/tx";` : ""}
    ${stacks.map((stack, id) => stackSource(stack, id, stack.style)).join("\n")}
    ${typeof transaction === "number" ? `@EnableTransactionManagement({ order: ${transaction} })` : ""}
    @Application() class App { ${transaction ? MANAGER : ""} }
    export const start = () => createContext(App);`;
  const { start, trace } = await build({ "app.ts": source }, settings).load();
  const context = await start();
  const seen = [];
  for (const id of stacks.keys()) seen.push(await observe((x) => context.getBean(`work${id}`).work(x), trace));
  await context.close();
  return seen;
}

async function expectRecorded(selected, style, settings) {
  const aspectsOf = ({ aspects }) => aspects.map((aspect) => ({ ...aspect, escapes: style.escapes }));
  const seen = await run(
    selected.map((each) => ({ ...each, aspects: aspectsOf(each), style })),
    settings,
  );
  expect(selected).to.not.have.length(0);
  selected.forEach(({ name, expected }, index) => expect(seen[index], name).to.deep.equal(expected));
}

describe("the order of advice, as recorded from Spring", () => {
  const having = (transaction) => cases.filter((each) => each.transaction === transaction);

  it("has only the three kinds of case", () => {
    expect([null, "default", 15].flatMap(having)).to.have.length(cases.length);
  });

  it("holds for synchronous methods", () => expectRecorded(having(null), { ranking: "constant" }));

  it("holds for async methods, with real join points and orders known only at run time", () =>
    expectRecorded(
      having(null),
      { async: true, escapes: true, ranking: "computed" },
      { module: "cjs", decorators: "experimental" },
    ));

  it("holds in the plain form of output", async () => {
    await expectRecorded(having(null), { ranking: "constant" }, { plain: true });
    await expectRecorded(having(15), { async: true, ranking: "constant" }, { transaction: 15, plain: true });
  });

  it("holds with the transaction in its default place", () =>
    expectRecorded(having("default"), { async: true, ranking: "decorator" }, { transaction: "default" }));

  it("holds with the transaction at a given order", async () => {
    await expectRecorded(having(15), { async: true, ranking: "constant" }, { transaction: 15 });
    await expectRecorded(having(15), { async: true, ranking: "computed" }, { transaction: 15 });
  });

  it("is what the reference interpreter gives", () => {
    for (const each of having(null)) expect(interpret(each), each.name).to.deep.equal(each.expected);
  });
});

describe("random stacks of advice", () => {
  const around = ["log", "skip", "twice", "retry", "changeArgs", "changeResult", "swallow", "replace"];
  const advice = fc
    .constantFrom("around", "around", "before", "after", "afterReturning", "afterThrowing")
    .chain((kind) =>
      fc.record({
        kind: fc.constant(kind),
        order: fc.integer({ min: -1, max: 2 }),
        behaviour: kind === "around" ? fc.constantFrom(...around) : fc.constantFrom("log", "log", "log", "throw"),
        errorType: fc.constantFrom(null, "AppError", "NotFoundError", "OtherError"),
        escapes: fc.boolean(),
      }),
    );
  const stack = fc.record({
    aspects: fc
      .uniqueArray(advice, { minLength: 2, maxLength: 8, selector: ({ kind, order }) => kind + order })
      .map((all) => all.map((each) => ({ ...each, name: "ABCD"[each.order + 1] }))),
    method: fc.constantFrom("return", "return", "AppError", "NotFoundError", "OtherError"),
    style: fc.record({
      async: fc.boolean(),
      ranking: fc.constantFrom("decorator", "constant", "computed"),
      extra: fc.constantFrom(0, 1, 2, 3, 7, "rest"),
    }),
  });

  it("do what the reference interpreter does", async () => {
    const stacks = fc.sample(stack, { seed: 2718, numRuns: 60 });
    const seen = await run(stacks);
    stacks.forEach((each, index) => expect(seen[index], JSON.stringify(each)).to.deep.equal(interpret(each)));
  });
});
