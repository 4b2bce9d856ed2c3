// What Spring made of 41 bean files, against both routes.
import { expect } from "chai";
import { createContext } from "weftly";
import { containerOf } from "../../dist/runtime/context/context.js";
import { attempt, fixture } from "../support/project.js";

const data = fixture("conformance/xml");
const cases = Object.keys(data)
  .filter((file) => file.endsWith(".expected.json"))
  .map((file) => ({ name: file.replace(".expected.json", ""), expected: JSON.parse(data[file]) }));

/** Spring's kinds of error, as this project's kinds of problem. */
const PROBLEMS = {
  CyclicImport: "cyclic-import",
  MissingResource: "missing-file",
  InvalidXml: "invalid",
  DuplicateName: "duplicate-name",
  DuplicateProperty: "duplicate-property",
  RefAndValue: "ref-and-value",
  UnknownClass: "unknown-class",
  UnknownProperty: "unknown-property",
  UnknownMethod: "unknown-method",
  MissingBean: "missing-bean",
  AbstractBean: "abstract-bean",
  TypeMismatch: "type-mismatch",
  UnresolvedPlaceholder: "placeholder",
};

const RUN_TIME = `
  import { createXmlContext } from "weftly/xml";
  import { Counter, Person, PersonFactory, Point, Team, Visit } from "./demo/model.js";
  export const load = (file: string, options: object) =>
    createXmlContext(file, { ...options as { profiles: string[] }, classes: [Counter, Person, PersonFactory, Point, Team, Visit] });`;

const rootOf = (name) => `
  import { Application, ImportResource } from "weftly";
  @Application() @ImportResource("../../${name}.xml") export class Root {}`;

function dump(value, names, top = false) {
  if (value === null || typeof value !== "object") return value;
  if (!top && names.has(value)) return { ref: names.get(value) };
  const inner = (item) => dump(item, names);
  if (Array.isArray(value)) return value.map(inner);
  if (value instanceof Set) return { set: [...value].map(inner) };
  if (value instanceof Map) return { map: [...value].map((pair) => pair.map(inner)) };
  if (value.constructor === Object) return { props: value };
  const set = Object.entries(value).filter(([, item]) => item !== undefined);
  return {
    class: `demo.${value.constructor.name}`,
    ...Object.fromEntries(set.map(([key, item]) => [key, inner(item)])),
  };
}

async function observe(start, log) {
  log.length = 0;
  const context = await start();
  const events = { refresh: log.splice(0) };
  const beanNames = context.getBeanDefinitionNames().filter((name) => name !== "root");
  const kindOf = (name) => {
    const { definition, ready } = containerOf(context).own(name);
    return definition.abstract ? "abstract" : context.isPrototype(name) ? "prototype" : ready ? "singleton" : "lazy";
  };
  const kinds = Object.fromEntries(beanNames.map((name) => [name, kindOf(name)]));
  const made = beanNames.filter((name) => kinds[name] !== "abstract").map((name) => [name, context.getBean(name)]);
  events.lookup = log.splice(0);
  const names = new Map(made.filter(([name]) => kinds[name] !== "prototype").map(([name, bean]) => [bean, name]));
  const beans = Object.fromEntries(made.map(([name, bean]) => [name, dump(bean, names, true)]));
  const aliased = beanNames.map((name) => [name, context.getAliases(name).sort()]).filter(([, list]) => list.length);
  await context.close();
  return {
    error: null,
    beanNames,
    aliases: Object.fromEntries(aliased),
    kinds,
    beans,
    events: { ...events, close: log.splice(0) },
  };
}

const failureOf = (promise) =>
  promise.then(
    () => expect.fail("It started."),
    (error) => error,
  );

describe("bean files, against Spring's recorded results", () => {
  let project, log, load;
  const findingsOf = (name) =>
    project.findings.filter(
      ({ at }) => at.file === `src/${name}.xml` || (name === "error-cyclic-import" && at.file.includes("imports-back")),
    );

  before(async () => {
    const roots = cases.map(({ name }) => [`roots/${name}/root.ts`, rootOf(name)]);
    project = attempt({
      ...data,
      "demo/model.ts": fixture("xml/demo")["model.ts"],
      "load.ts": RUN_TIME,
      ...Object.fromEntries(roots),
    });
    ({ events: log } = await project.load("demo/model.ts"));
    ({ load } = await project.load("load.ts"));
  });

  it("has all 41 cases, and errors only in those that must fail", () => {
    expect(cases).to.have.length(41);
    expect(project.typeErrors).to.deep.equal([]);
    const explained = cases.flatMap(({ name, expected }) => (expected.error ? findingsOf(name) : []));
    const others = project.findings.filter((finding) => !explained.includes(finding));
    expect(others.map(({ at, severity, id }) => [at.file, severity, id])).to.deep.equal([
      ["src/placeholders-not-enabled.xml", "warning", "xml-idle-placeholder"],
    ]);
  });

  for (const {
    name,
    expected: { profiles, ...expected },
  } of cases) {
    const options = { profiles, env: {}, args: [] };

    it(`${name}, at run time`, async () => {
      const start = () => load(`classpath:${name}.xml`, options);
      if (!expected.error) return expect(await observe(start, log)).to.deep.equal(expected);
      const error = await failureOf(start());
      if (expected.error === "AmbiguousBean") expect(error.cause.name).to.equal("NoUniqueBeanDefinitionError");
      else expect(error.kind, error.stack).to.equal(PROBLEMS[expected.error]);
    });

    it(`${name}, at build time`, async () => {
      const start = async () => createContext((await project.load(`roots/${name}/root.ts`)).Root, options);
      const ids = findingsOf(name).map(({ id }) => id);
      if (!expected.error) expect(await observe(start, log)).to.deep.equal(expected);
      else if (expected.error === "AmbiguousBean") expect(ids).to.deep.equal(["ambiguous-bean"]);
      else if (expected.error !== "UnresolvedPlaceholder")
        expect(ids).to.deep.equal([`xml-${PROBLEMS[expected.error]}`]);
      // The environment may still supply a value, so only the start can fail.
      else expect((await failureOf(start())).kind).to.equal("placeholder");
    });
  }
});
