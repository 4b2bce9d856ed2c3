import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { loadProjects } from "../../dist/transformer/hosts/project.js";
import { temporaryFolder } from "../support/project.js";
import { runHere } from "./support/commands.js";
import { watchCompiler } from "./support/compiler-suite.js";
import { followEdits } from "./support/follow-edits.js";
import { failed, node, run, succeeded, weftly } from "./support/processes.js";
import * as fixture from "./support/shop.js";

const { firstLine, outputsOf, plugin, shop } = fixture;

describe("weftly build", () => {
  it("builds CommonJS for ES2020 from a tsconfig that says noEmit, and warns of a transformer that cannot run", () => {
    const compilerOptions = { target: "ES2020", noEmit: true, plugins: [{ transform: "other/transformer" }] };
    const folder = shop({ type: "commonjs", compilerOptions });
    expect(succeeded(node(path.join(folder, "src"), weftly, "build"))).to.match(
      /warning TS77303: .*other\/transformer/,
    );
    const output = succeeded(node(folder, "--enable-source-maps", "dist/main.js"));
    expect(firstLine(output)).to.equal(fixture.receipt);
    fixture.expectStackInSources(output);
  });

  it("builds the same again from its cache, and from a cache that is damaged", () => {
    const folder = shop();
    const cache = path.join(folder, "cache");
    const built = () => {
      fs.rmSync(path.join(folder, "dist"), { recursive: true, force: true });
      succeeded(run(process.execPath, [weftly, "build", "--noCheck"], folder, { WEFTLY_CACHE: cache }));
      return outputsOf(folder);
    };
    const first = built();
    expect(built()).to.deep.equal(first);
    expect(fs.readdirSync(cache)).not.to.be.empty;
    for (const file of fs.readdirSync(cache).map((name) => path.join(cache, name)))
      fs.writeFileSync(file, fs.readFileSync(file).fill(7, 100, 1000));
    expect(built()).to.deep.equal(first);
  });

  it("--watch follows every kind of edit", async () => {
    const folder = shop({ files: fixture.beanFile });
    const prints = () => firstLine(node(folder, "dist/main.js").output);
    await followEdits(folder, (built) => watchCompiler(folder, [weftly, "build", "--watch"], built), prints);
  });

  it("says what is missing when it has no project, or nowhere to write", () => {
    expect(failed(node(temporaryFolder(), weftly, "build", "-p", "."))).to.match(/^There is no .*tsconfig\.json\.\n$/);
    const folder = shop({ compilerOptions: { noEmit: true, outDir: undefined } });
    expect(failed(runHere(folder, "build"))).to.include("Give --outDir");
    fs.writeFileSync(path.join(folder, "all.json"), JSON.stringify({ files: [], references: [{ path: "." }] }));
    expect(failed(runHere(folder, "build", "-p", "all.json"))).to.include("Every project of all.json sets noEmit");
  });
});

describe("weftly check", () => {
  it("reports both kinds of error, and writes nothing", () => {
    const files = { ...fixture.withoutGateway, "typo.ts": 'export const count: number = "one";' };
    const folder = shop({ files, compilerOptions: { incremental: true } });
    expect(failed(runHere(folder, "check")))
      .to.match(fixture.missingGateway)
      .and.include("error TS2322");
    expect(fs.readdirSync(folder)).to.have.members(["package.json", "src", "tsconfig.json"]);
  });

  it("fails on a warning when the plugin's entry says strict", () => {
    const folder = shop({ files: fixture.idleAspect, compilerOptions: { plugins: [{ ...plugin, strict: true }] } });
    expect(failed(runHere(folder, "check", "--noCheck", "--pretty")))
      .to.include("TS771")
      .and.include("@Before(");
  });
});

describe("loading a project for a command", () => {
  it("finds an option of the wrong type at its place in the tsconfig", () => {
    const folder = shop({ compilerOptions: { plugins: [{ ...plugin, strict: "yes" }] } });
    const [{ compilation }] = loadProjects(folder);
    const start = fs.readFileSync(path.join(folder, "tsconfig.json"), "utf8").indexOf('"strict":"yes"');
    expect(compilation.findings.map(({ id, at }) => [id, at.file, at.start])).to.deep.equal([
      ["bad-option", "tsconfig.json", start],
    ]);
  });
});
