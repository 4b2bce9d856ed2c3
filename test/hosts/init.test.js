import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { parse } from "jsonc-parser";
import { JsonFile } from "../../dist/transformer/hosts/cli/init/json-file.js";
import { useWeftlyInScripts } from "../../dist/transformer/hosts/cli/init/set-up-scripts.js";
import { temporaryFolder, writeFiles } from "../support/project.js";
import { runHere } from "./support/commands.js";
import { failed, succeeded } from "./support/processes.js";
import { plugin } from "./support/shop.js";

const added = { ...plugin, unmanaged: "error" };
const editor = { name: "weftly/editor" };

function project(files) {
  const folder = temporaryFolder();
  writeFiles(folder, { "src/main.ts": "", ...files });
  const read = (name) => fs.readFileSync(path.join(folder, name), "utf8");
  return { folder, read, init: (...args) => runHere(folder, "init", ...args) };
}

describe("weftly init", () => {
  it("keeps comments, tabs and line ends, says what it changed, and changes nothing the second time", () => {
    const lines = ['\t\t"target": "ES2022", // for Node 20', "\t\t/* on purpose */", '\t\t"strict": true // always'];
    const { read, init } = project({
      "tsconfig.json": ["// Ours.", "{", '\t"compilerOptions": {', ...lines, "\t},", "}", ""].join("\r\n"),
      "package.json": JSON.stringify({ scripts: { build: "tsc -p . && echo done", dev: "tsx src/main.ts" } }, null, 2),
      "vite.config.ts": "export default {};",
    });
    expect(succeeded(init()))
      .to.include("tsconfig.json: added the plugin weftly/transformer")
      .and.include('package.json: the script "build" is now "tspc -p . && echo done"')
      .and.include('Run "npm install weftly"')
      .and.include('In vite.config.ts, import weftly from "weftly/vite"')
      .and.include('The script "dev" runs tsx');
    const after = [read("tsconfig.json"), read("package.json")];
    expect(after[0])
      .to.include("// Ours.\r\n")
      .and.include(lines.join("\r\n"))
      .and.not.match(/[^\r]\n|\n /);
    expect(parse(after[0]).compilerOptions.plugins).to.deep.equal([added, editor]);
    expect(succeeded(init())).to.include("Already set up: nothing changed.");
    expect([read("tsconfig.json"), read("package.json")]).to.deep.equal(after);
  });

  it("sets up each referenced project, keeping inherited plugins and mending a half-written entry", () => {
    const solution = JSON.stringify({ files: [], references: [{ path: "a.json" }, { path: "b.json" }] });
    const { read, init } = project({
      "tsconfig.json": solution,
      "base.json": JSON.stringify({ compilerOptions: { plugins: [{ name: "other" }] } }),
      "a.json": JSON.stringify({ extends: "./base.json" }),
      "b.json": JSON.stringify({ compilerOptions: { plugins: [{ transform: "weftly/transformer", strict: true }] } }),
    });
    succeeded(init());
    expect(parse(read("a.json")).compilerOptions.plugins).to.deep.equal([{ name: "other" }, added, editor]);
    expect(parse(read("b.json")).compilerOptions.plugins).to.deep.equal([{ ...plugin, strict: true }, editor]);
    expect(read("tsconfig.json")).to.equal(solution);
  });

  it("writes nothing in a dry run, or when a file is not JSON", () => {
    const empty = project({});
    expect(succeeded(empty.init("--dry-run"))).to.include("tsconfig.json: created");
    expect(fs.readdirSync(empty.folder)).to.deep.equal(["src"]);
    const broken = project({ "tsconfig.json": "{}", "package.json": '{\n"name" "x" }' });
    expect(failed(broken.init())).to.include("package.json:2 is not valid JSON");
    expect(broken.read("tsconfig.json")).to.equal("{}");
  });

  it("turns tsc into weftly build where there is no ts-patch, if it has the same flags", () => {
    const scripts = {
      build: ["rm -rf dist && tsc", "rm -rf dist && weftly build"],
      dev: ["npx tsc -w -p tsconfig.dev.json", "weftly build -w -p tsconfig.dev.json"],
      all: ["tsc -b packages; tsc --build --watch", "weftly build -p packages; weftly build --watch"],
      types: ["tsc --noEmit", "tsc --noEmit"],
      others: ["vue-tsc && tsc-alias && echo tsc", "vue-tsc && tsc-alias && echo tsc"],
      odd: ["tsc --module commonjs", "tsc --module commonjs"],
    };
    const side = (index) => Object.fromEntries(Object.entries(scripts).map(([name, pair]) => [name, pair[index]]));
    // Outside the scratch folder's reach of the checkout's packages.
    const manifest = new JsonFile(path.resolve("/no/such/folder/package.json"));
    manifest.set(["scripts"], side(0));
    const leftAlone = useWeftlyInScripts(manifest, "tsconfig.json");
    expect(manifest.get("scripts")).to.deep.equal(side(1));
    expect(leftAlone).to.have.length(1);
    expect(leftAlone[0]).to.include('"odd"');
  });

  it("makes a project with no sources one of ES modules, from src/ to dist/", () => {
    const folder = temporaryFolder();
    const compilerOptions = { module: "nodenext", verbatimModuleSyntax: true };
    writeFiles(folder, {
      "package.json": '{ "type": "commonjs" }',
      "tsconfig.json": JSON.stringify({ compilerOptions }),
    });
    succeeded(runHere(folder, "init"));
    const [manifest, config] = ["package.json", "tsconfig.json"].map((name) =>
      parse(fs.readFileSync(path.join(folder, name), "utf8")),
    );
    expect(manifest.type).to.equal("module");
    expect(manifest.scripts).to.include({ dev: "weftly dev src/main.ts", start: "node dist/main.js" });
    expect(config.compilerOptions).to.include({ rootDir: "src", outDir: "dist" });
    expect(succeeded(runHere(folder, "init"))).to.include("Already set up");
  });

  it("leaves the module format of a project with sources alone, and asks for another only where they need it", () => {
    const awaits = project({ "package.json": "{}", "src/main.ts": "export const one = await 1;" });
    expect(succeeded(awaits.init())).to.include(
      'Run "npm pkg set type=module": src/main.ts builds only as an ES module',
    );
    const plain = project({ "package.json": "{}", "src/main.ts": "export const one = async () => await 1;" });
    expect(succeeded(plain.init())).to.not.include("type=module");
    const folder = temporaryFolder();
    writeFiles(folder, { "package.json": "{}", "server.js": "module.exports = 1;" });
    succeeded(runHere(folder, "init"));
    for (const each of [awaits.folder, plain.folder, folder]) {
      expect(parse(fs.readFileSync(path.join(each, "package.json"), "utf8"))).to.not.have.property("type");
    }
  });

  it("refuses to write the example over sources", () => {
    const { init, folder } = project({});
    expect(failed(init("--example"))).to.include("this one has src/main.ts. Nothing was changed.");
    expect(fs.readdirSync(folder)).to.deep.equal(["src"]);
  });

  it("puts the preset in the place of ts-jest, in each configuration that a script names", () => {
    const transform = { "^.+\\.(t|j)s$": "ts-jest" };
    const { read, init } = project({
      "package.json": JSON.stringify({
        scripts: { test: "jest", e2e: "jest --config ./test/e2e.json", slow: "jest -c slow.js", odd: "jest -c odd.js" },
        jest: { rootDir: "src", transform },
      }),
      "test/e2e.json": JSON.stringify({ transform: { ...transform, "\\.sql$": "sql-transform" } }),
      "slow.js": "module.exports = { preset: 'ts-jest/presets/default', bail: true };",
      "odd.js": "module.exports = { transform: require('./transforms') };",
    });
    const printed = succeeded(init());
    expect(parse(read("package.json")).jest).to.deep.equal({ rootDir: "src", preset: "weftly" });
    expect(parse(read("test/e2e.json"))).to.deep.equal({ preset: "weftly", transform: { "\\.sql$": "sql-transform" } });
    expect(read("slow.js")).to.equal("module.exports = { preset: 'weftly', bail: true };");
    expect(printed.match(/In \S+, set preset/g)).to.deep.equal(["In odd.js, set preset"]);
    expect(succeeded(init())).to.include("Already set up");
  });

  it("gives one hint for a runner that several scripts use", () => {
    const scripts = { dev: "tsx watch src/main.ts", seed: "tsx seed.ts" };
    const printed = succeeded(project({ "package.json": JSON.stringify({ scripts }) }).init());
    expect(printed.match(/.*tsx.*/g)).to.have.length(1);
    expect(printed).to.include('The scripts "dev", "seed" run tsx');
  });
});
