import path from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { createCompiler } from "weftly/compiler";
import { Workspace } from "../../dist/transformer/hosts/live/workspace.js";
import { runHere } from "./support/commands.js";
import { buildInProcess } from "./support/in-process.js";
import { beanFile, blueStamp, edit, outputsOf, shop, sources, unknownStamp } from "./support/shop.js";

const withDecorator = (file, name, member) =>
  `import { ${name} } from "weftly";\n${sources[file].replace(member, `@${name}() ${member}`)}`;
const pointcut = (expression) => `export const AUDITED = "${expression}";`;
const extra = (name, decorator) => `import { Component, Order, Scope } from "weftly";
  import type { Extra } from "./extra.js";
  @Component() ${decorator} export class ${name} implements Extra { name = "${name}"; place(): void {} }`;
const aspect = (name, advice, expression) => `import { Aspect, ${advice} } from "weftly";
  @Aspect() export class ${name} { @${advice}("${expression}") note(): void {} }`;

/** What each file may become. `null` deletes it. */
const versions = {
  "audit/pointcuts.ts": [
    sources["audit/pointcuts.ts"],
    pointcut("execution(* payments..*(..))"),
    pointcut("execution(* open(..))"),
    pointcut("execution(* nowhere(..))"),
    pointcut("execution(* ("),
  ],
  "audit/audit.ts": [sources["audit/audit.ts"], null, `\n\n${sources["audit/audit.ts"].replace("record", "log")}`],
  "audit/trace.ts": [
    null,
    aspect("Trace", "Before", "execution(* *(..))"),
    aspect("Trace", "After", "within(extras.*)"),
  ],
  "orders/till.ts": [
    sources["orders/till.ts"],
    withDecorator("orders/till.ts", "PostConstruct", "open()"),
    withDecorator("orders/till.ts", "PreDestroy", "open()"),
    sources["orders/till.ts"].replace("open()", "open(hour = 9)"),
  ],
  "payments/card-gateway.ts": [
    sources["payments/card-gateway.ts"],
    `// Moved down.\n${sources["payments/card-gateway.ts"]}`,
    sources["payments/card-gateway.ts"].replace(" implements Gateway", ""),
  ],
  "payments/gateway.ts": [
    sources["payments/gateway.ts"],
    "export interface Payer { charge(): string }\nexport type Gateway = Payer;",
    "export interface Payer { charge(): string }\nexport interface Gateway extends Payer {}",
  ],
  "extras/bow.ts": [null, extra("Bow", ""), extra("Bow", "@Order(1)"), extra("Ribbon", '@Scope("prototype")')],
  "beans.xml": [beanFile["beans.xml"], blueStamp["beans.xml"], unknownStamp["beans.xml"], null],
};

const anyEdit = fc.oneof(
  ...Object.entries(versions).map(([file, texts]) => fc.constantFrom(...texts).map((text) => ({ [file]: text }))),
);
const seed = Number(process.env.SEED ?? 6);
const steps = Number(process.env.STEPS ?? 20);

describe("random edits", () => {
  it("leave --incremental and the dev server with the output and diagnostics of a clean build", () => {
    const folder = shop({ files: beanFile, compilerOptions: { declaration: true, isolatedModules: true } });
    const workspace = new Workspace({ consumer: "node" }, folder);
    // What a dev server holds: it asks for a file again only when told that the file is stale.
    const held = new Map();
    const states = new Set();

    for (const [step, files] of [{}, ...fc.sample(anyEdit, { seed, numRuns: steps })].entries()) {
      edit(folder, files);
      const where = `step ${step} of seed ${seed}, ${JSON.stringify(files)}`;
      const clean = buildInProcess(folder);
      states.add(JSON.stringify(clean));

      expect(buildInProcess(folder, { incremental: true }).printed, where).to.equal(clean.printed);
      // The compiler never deletes the output of a source that is gone.
      const onDisk = outputsOf(folder);
      for (const [name, text] of Object.entries(clean.written)) {
        expect(onDisk[path.normalize(name)], `${name} at ${where}`).to.equal(text);
      }

      for (const file of workspace.refresh()) held.delete(path.normalize(file));
      for (const name of Object.keys(clean.written).filter((one) => one.endsWith(".js"))) {
        const file = path.join(folder, "src", name.replace(/js$/, "ts"));
        if (!held.has(file)) held.set(file, workspace.projectOf(file).output(file.replaceAll(path.sep, "/")).code);
        expect(held.get(file), `${name} at ${where}`).to.equal(clean.written[name].replace(/\/\/# source.*$/, ""));
      }
      const { warnings, errors } = workspace.projects[0].snapshot;
      const lines = (text) => text.split("\n").filter(Boolean);
      expect(lines(`${warnings}\n${errors}`), where).to.have.members(lines(clean.printed));
    }
    expect(states.size).to.be.above(steps / 3);
  });
});

describe("random edits, with the cache on the disk", () => {
  const gateway = sources["payments/card-gateway.ts"];
  const bodyEdit = fc
    .constantFrom('"card"', '"coin"', '["c", "ash"].join("")')
    .map((value) => ({ "payments/card-gateway.ts": gateway.replace('"card"', value) }));
  const constantEdit = fc.nat(2).map((size) => ({ "sizes.ts": `export const enum Size { Large = ${size} }` }));
  const lostOutput = fc.constant({ "../built/orders/till.js": null });

  it("leave weftly build --noCheck, and a new compiler, with the output of a clean build", () => {
    const user = 'import { Size } from "./sizes.js"; export const size = Size.Large;';
    const files = { ...beanFile, "sizes.ts": "export const enum Size { Large }", "user.ts": user };
    const folder = shop({ files, compilerOptions: { declaration: true, outDir: "built" } });
    const edits = fc.sample(fc.oneof(anyEdit, bodyEdit, bodyEdit, constantEdit, lostOutput), {
      seed,
      numRuns: steps / 2,
    });
    const app = path.join(folder, "src/app.ts");

    for (const [step, edited] of [{}, ...edits].entries()) {
      edit(folder, edited);
      const where = `step ${step} of seed ${seed}, ${JSON.stringify(edited)}`;
      const clean = buildInProcess(folder);
      const { status } = runHere(folder, "build", "--noCheck");
      expect(status, where).to.equal(clean.printed.includes("error TS") ? 1 : 0);
      expect(outputsOf(folder, "built"), where).to.include(clean.written);
      if (status === 0) expect(clean.written["app.js"], where).to.include(createCompiler().compile(app).code);
    }
  });
});
