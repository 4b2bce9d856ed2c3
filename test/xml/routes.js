// Runs the same bean files through @ImportResource and through createXmlContext, with one compile for all of them.
import { expect } from "chai";
import { createContext } from "weftly";
import { attempt, fixture } from "../support/project.js";

const PREFIXES = ["p", "c", "util", "context", "aop", "tx"];
const SPRING = "http://www.springframework.org/schema";

/** A whole file. What it holds starts on line 2. */
export function beans(body, attributes = "") {
  const prefixes = PREFIXES.map((prefix) => `xmlns:${prefix}="${SPRING}/${prefix}"`).join(" ");
  return `<beans xmlns="${SPRING}/beans" ${prefixes} xmlns:hi="urn:greeting" ${attributes}>\n${body}\n</beans>\n`;
}

const CLASSES = `Annotated, Box, Connection, Decrypter, Desk, Greedy, GreeterFactory, Holder, Money, MoneyConverter, Multiplier, NumberBox,
  Overloaded, Parser, Polite, Reception, Server, Signpost`;

const LOADER = `
  import { EventEmitter } from "node:events";
  import type { ContextOptions } from "weftly";
  import { createXmlContext } from "weftly/xml";
  import { GreetingHandler } from "./handler.js";
  import { ${CLASSES} } from "./shop/classes.js";
  const classes = [${CLASSES}, EventEmitter, URL];
  export const load = (file: string, options: ContextOptions) =>
    createXmlContext(file, { ...options, classes, namespaces: { "urn:greeting": GreetingHandler } });`;

const rootFor = (file) => `
  import { Application, ImportResource } from "weftly";
  import { GreetingHandler } from "../../handler.js";
  @Application() @ImportResource({ locations: "classpath:${file}", namespaces: { "urn:greeting": GreetingHandler } })
  export class Root {}`;

/**
 * Collects cases, and registers a test of each on both routes.
 * `works(title, content, check)` gives `check` a function that starts a context.
 * `fails(title, content, check)` gives it `{ kind, line, column, message }` of the one problem.
 * `warns(title, content, id, text)` expects it to start, with that one warning.
 */
export function onBothRoutes(otherFiles = {}) {
  const files = { ...fixture("xml/format"), ...otherFiles, "load.ts": LOADER };
  let project;
  let count = 0;
  before(() => {
    project = attempt(files, { node: true });
    if (project.typeErrors.length > 0) throw new Error(project.typeErrors.join("\n"));
  });

  function add(content, extension) {
    const name = `case${++count}`;
    const file = `${name}.${extension}`;
    Object.assign(files, { [file]: content, [`roots/${name}/root.ts`]: rootFor(file) });
    const settings = (options) => ({ env: {}, args: [], ...options });
    return {
      findings: () => project.findings.filter(({ at }) => at.file === `src/${file}` || at.file.includes(`/${name}/`)),
      built: async (options) => createContext((await project.load(`roots/${name}/root.ts`)).Root, settings(options)),
      loaded: async (options) => (await project.load("load.ts")).load(`classpath:${file}`, settings(options)),
    };
  }

  return {
    works(title, content, check, extension = "xml") {
      const { findings, built, loaded } = add(content, extension);
      it(`${title}, at build time`, () => {
        if (findings().length > 0)
          throw new Error(
            findings()
              .map(({ message }) => message)
              .join("\n"),
          );
        return check(built);
      });
      it(`${title}, at run time`, () => check(loaded));
    },
    warns(title, content, id, text) {
      const { findings, loaded } = add(content, "xml");
      it(`warn ${title}, on both routes`, async () => {
        expect(findings().map((each) => [each.id, each.severity])).to.deep.equal([[id, "warning"]]);
        expect(findings()[0].message).to.include(text);
        const { warn } = console;
        const printed = [];
        console.warn = (line) => printed.push(line);
        await loaded().finally(() => (console.warn = warn));
        expect(printed).to.have.length(1);
        expect(printed[0]).to.include(text);
      });
    },
    fails(title, content, check, extension = "xml") {
      const { findings, loaded } = add(content, extension);
      it(`${title}, at build time`, () => {
        const [first, ...others] = findings();
        if (!first || others.length > 0) throw new Error(`Expected one finding: ${JSON.stringify(findings())}`);
        check({ kind: first.id.replace("xml-", ""), ...first.at, message: first.message });
      });
      it(`${title}, at run time`, async () => {
        const error = await failureOf(loaded());
        check({ kind: error.kind, ...error.at, message: error.detail ?? error.stack });
      });
    },
  };
}

export function failureOf(promise) {
  return promise.then(
    () => Promise.reject(new Error("It did not fail.")),
    (error) => error,
  );
}
