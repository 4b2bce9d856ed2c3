// Libraries as they are found in the wild: out of step with each other, twice over, or not built at all.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { Workspace } from "../../dist/transformer/hosts/live/workspace.js";
import { loadProjects } from "../../dist/transformer/hosts/project.js";
import { node, succeeded } from "../hosts/support/processes.js";
import { tsconfig } from "../hosts/support/shop.js";
import { attempt, build, temporaryFolder, writeFiles } from "../support/project.js";
import { notePrinted } from "../support/reported.js";
import { buildLibrary, withInstalled } from "./billing.js";

const idsOf = (findings) => findings.map(({ id }) => id);

/** A library, with its types in `file`. */
const base = (file, version) =>
  buildLibrary({
    name: "base",
    manifest: { exports: "./dist/index.js", version },
    files: {
      "index.ts": `export * from "./${file}.js";`,
      [`${file}.ts`]: `import { annotation } from "weftly";
        export const Marked = annotation();
        export interface Clock { now(): number }
        export abstract class Job { @Marked run(): string { return "ran"; } }`,
    },
  }).folder;

/** A package that knows nothing of Weftly. */
function withDriver(folder, declarations) {
  const manifest = JSON.stringify({ name: "driver", type: "module", types: "index.d.ts" });
  writeFiles(path.join(folder, "node_modules/driver"), { "package.json": manifest, ...declarations });
  return folder;
}

const pool = "export interface Pool { size: number }";

describe("a library that was built against earlier versions of other packages", () => {
  const app = {
    "app.ts": `import { Application, Around, Aspect, Bean, createContext, Import } from "weftly";
      import type { ProceedingJoinPoint } from "weftly";
      import type { Clock } from "base";
      import type { Pool } from "driver";
      import { Nightly } from "jobs";
      @Aspect() class Loud {
        @Around("@annotation(Marked)") shout(call: ProceedingJoinPoint): unknown { return call.proceed() + "!"; }
      }
      @Application() @Import(Nightly) class App {
        @Bean() clock(): Clock { return { now: () => 3 }; }
        @Bean() pool(): Pool { return { size: 8 }; }
      }
      export async function run() {
        const job = (await createContext(App)).getBean(Nightly);
        return [job.run(), job.clock.now(), job.size()];
      }`,
  };
  let earlier, later, jobs;

  before(() => {
    [earlier, later] = [base("all", "1.0.0"), base("parts/types", "1.1.0")];
    const source = `import { Autowired, Component, type ApplicationContext } from "weftly";
      import { Job, type Clock } from "base";
      import type { Pool } from "driver";
      @Component() export class Nightly extends Job {
        @Autowired() private pool!: Pool;
        constructor(readonly clock: Clock) { super(); }
        size(): number { return this.pool.size; }
        other(context: ApplicationContext): unknown { return context.getBean<Clock>(); }
      }`;
    const driver = { "index.d.ts": 'export * from "./pool.js";', "pool.d.ts": pool };
    const folder = withDriver(withInstalled(earlier, "base"), driver);
    jobs = buildLibrary({ name: "jobs", files: { "index.ts": source }, folder }).folder;
  });

  const installed = (driver) => withDriver(withInstalled(jobs, "jobs", withInstalled(later, "base")), driver);

  it("is wired and advised although those have moved their types, with a warning where its own code cannot follow", async () => {
    const project = build(app, { folder: installed({ "index.d.ts": pool }) });
    expect(await (await project.load()).run()).to.deep.equal(["ran!", 3, 8]);
    expect(idsOf(project.findings)).to.deep.equal(["library-outdated"]);
    expect(project.findings[0].message).to.include("This getBean call cannot find Clock: base has moved it");
  });

  it("is not given a type that only has the same name", () => {
    const { findings } = attempt(app, { folder: installed({ "index.d.ts": pool, "pool.d.ts": pool }) });
    expect(findings.find(({ id }) => id === "missing-bean").message).to.include("Pool");
  });

  it("gets a warning if it keeps a version of its own", () => {
    const folder = installed({ "index.d.ts": pool });
    withInstalled(earlier, "base", path.join(folder, "node_modules/jobs"));
    const files = { ...app, "old.ts": 'import type { Nightly } from "jobs"; export type Old = Nightly["clock"];' };
    const { message } = attempt(files, { folder }).findings.find(({ id }) => id === "library-versions");
    expect(message).to.include("base is installed as 1.0.0 and as 1.1.0");
  });
});

describe("a monorepo", () => {
  it("keeps apart the files of projects that share one package.json", () => {
    const folder = temporaryFolder();
    writeFiles(folder, { "package.json": JSON.stringify({ name: "mono", type: "module" }) });
    for (const name of ["East", "West"]) {
      const source = `import { Component, ComponentScan, Configuration } from "weftly";
        @Configuration() @ComponentScan() export class ${name} {} @Component() class ${name}Till {}`;
      const settings = { compilerOptions: { composite: true }, manifest: { name: undefined } };
      build({ "index.ts": source }, { folder: path.join(folder, name), ...settings });
    }
    writeFiles(path.join(folder, "app"), {
      "tsconfig.json": tsconfig({}, { include: ["src"], references: [{ path: "../East" }, { path: "../West" }] }),
      "src/app.ts": `import { Application, Import } from "weftly";
        import { East } from "../../East/dist/index.js";
        import type { West } from "../../West/dist/index.js";
        @Application() @Import(East) export class App { constructor(west?: West) {} }`,
    });
    const { findings, graph } = loadProjects(path.join(folder, "app")).at(-1).compilation;
    expect(findings).to.deep.equal([]);
    expect(graph.applications[0].beans.map(({ name, at }) => `${name} ${at.file}`)).to.deep.equal([
      "eastTill node_modules/mono/East/src/index.ts",
      "east node_modules/mono/East/src/index.ts",
      "app src/app.ts",
    ]);
  });

  it("refuses a package that exports its sources, until the tsconfig includes them", () => {
    const folder = temporaryFolder();
    writeFiles(folder, {
      "pay/package.json": JSON.stringify({ name: "pay", type: "module", exports: "./src/index.ts" }),
      "pay/src/index.ts": `import { Autowired, ComponentScan, Service } from "weftly";
        @Service() class Till { name = "till"; }
        @Service() @ComponentScan() export class Pay { @Autowired() #till!: Till; go() { return this.#till.name; } }`,
      "app/package.json": JSON.stringify({ name: "app", type: "module" }),
      "app/tsconfig.json": tsconfig(),
      "app/src/main.ts": `import { Application, Aspect, Before, createContext, Import } from "weftly";
        import { Pay } from "pay";
        @Aspect() class Watch { @Before("execution(* Pay.go())") note() { console.log("before"); } }
        @Application() @Import(Pay) class App {}
        console.log((await createContext(App)).getBean(Pay).go());`,
    });
    fs.mkdirSync(path.join(folder, "node_modules"));
    fs.symlinkSync(path.join(folder, "pay"), path.join(folder, "node_modules/pay"), "junction");
    const app = path.join(folder, "app");
    const { errors } = new Workspace("node", undefined).projectOf(path.join(app, "src/main.ts")).snapshot;
    expect(notePrinted(errors)).to.match(/TS77353: Pay comes from the TypeScript sources of the package pay/);

    writeFiles(app, { "tsconfig.json": tsconfig({ rootDir: ".." }, { include: ["src", "../pay/src"] }) });
    expect(succeeded(node(app, "--import", "weftly/register", "src/main.ts"))).to.equal("before\ntill\n");
  });
});
