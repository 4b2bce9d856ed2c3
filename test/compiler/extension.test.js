import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import ts from "typescript";
import { failed, node, succeeded } from "../hosts/support/processes.js";
import { fixture, repository, temporaryFolder, writeFiles } from "../support/project.js";

const FOLDER = "transformer/extensions/counted";

/** A copy of Weftly with the fixture's folder and its line in the list, built. */
function extendedWeftly() {
  const copy = temporaryFolder();
  for (const name of ["package.json", "tsconfig.json", "scripts", "runtime", "transformer", ".cache/build.json"])
    fs.cpSync(path.join(repository, name), path.join(copy, name), { recursive: true });
  fs.symlinkSync(path.join(repository, "node_modules"), path.join(copy, "node_modules"), "junction");

  const files = fixture("extension/counted");
  writeFiles(path.join(copy, FOLDER), files);
  const list = fs.readFileSync(path.join(copy, "transformer/extensions.ts"), "utf8");
  const extended = list.replace("Extension[] = [", "$&counted, ");
  writeFiles(copy, {
    "transformer/extensions.ts": `import { counted } from "./extensions/counted/index.js";\n${extended}`,
  });
  succeeded(node(copy, "scripts/build.js"));
  // The build writes declarations only for the package's entry points.
  const { outputText } = ts.transpileDeclaration(String(files["runtime.ts"]), {});
  writeFiles(copy, { [`dist/${FOLDER}/runtime.d.ts`]: outputText });
  return copy;
}

const application = (counter) => `
  import { Application, Component, createContext } from "weftly";
  import { Counted, counts } from "../node_modules/weftly/dist/${FOLDER}/runtime.js";
  declare const console: { log(...parts: unknown[]): void };

  @Component() export class Door {
    @Counted("${counter}") open(who: string): string { return "hello " + who; }
  }
  @Application() export class House {}

  const door = (await createContext(House)).getBean(Door);
  console.log(door.open("a"), door.open("b"), JSON.stringify(counts));`;

describe("an annotation that is added as one folder and one line in the list", () => {
  let folder;
  const weftly = (...args) => node(folder, "node_modules/weftly/dist/transformer/hosts/cli/main.js", ...args);

  before(() => {
    folder = temporaryFolder();
    const plugins = [{ transform: "weftly/transformer", transformProgram: true }];
    const checks = { strict: true, skipLibCheck: true, lib: ["ES2022", "ESNext.Disposable"], types: [] };
    const compilerOptions = {
      ...checks,
      target: "ES2022",
      module: "NodeNext",
      rootDir: "src",
      outDir: "dist",
      plugins,
    };
    writeFiles(folder, {
      "package.json": JSON.stringify({ name: "house", type: "module" }),
      "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
      "src/app.ts": application("visits"),
    });
    fs.mkdirSync(path.join(folder, "node_modules"));
    fs.symlinkSync(extendedWeftly(), path.join(folder, "node_modules/weftly"), "junction");
  });

  it("runs its step", () => {
    succeeded(weftly("build"));
    expect(succeeded(node(folder, "dist/app.js")).trim()).to.equal('hello a hello b {"visits":2}');
  });

  it("is explained in its own words", () => {
    const text = succeeded(weftly("explain", "Door.open"));
    expect(text).to.match(/1\. count +calls as visits.*\n.*2\. the method.*\n.*3\. count +has counted one more/);
    expect(text).not.to.include("transaction");
  });

  it("has its check run, and its diagnostic in the catalogue", () => {
    writeFiles(folder, { "src/app.ts": application(" ") });
    expect(failed(weftly("check"))).to.include("TS77999: This counter has no name.");
    expect(succeeded(weftly("explain", "blank-counter"))).to.include("Fix: Give it one.");
  });
});
