// Weftly as users get it: packed, and installed by npm outside the checkout. These tests need the npm registry.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { repository, writeFiles } from "../support/project.js";
import { startEditor } from "../tools/tsserver.js";
import { compilerSuite } from "./support/compiler-suite.js";
import { emptyFolder, install, npm, tarball } from "./support/packed.js";
import { failed, newestNode, node, run, succeeded } from "./support/processes.js";
import * as fixture from "./support/shop.js";
import { describeInFullMatrix, itInFullMatrix } from "./support/tools.js";

const { firstLine, outputsOf, receipt, shop } = fixture;

describe("the installed package", function () {
  this.timeout(300_000);

  describe("beside TypeScript 5.9", () => {
    let project;
    const tsNode = (folder, ...args) => node(folder, project.bin("ts-node"), ...args, "src/main.ts");

    before(() => {
      const tools = ["tsx@4", "ts-node@10", "ts-jest@29", "jest@30", "publint@0.3"];
      project = install(tarball(), "typescript@5.9", "ts-patch@3", ...tools);
    });

    it("passes publint", () => {
      succeeded(node(project.folder, project.bin("publint"), "run", tarball(), "--strict"));
    });

    itInFullMatrix("passes arethetypeswrong", () => {
      const { folder, bin } = install("@arethetypeswrong/cli@0.18");
      succeeded(run(process.execPath, [bin("attw"), tarball(), "--no-definitely-typed"], folder));
    });

    describeInFullMatrix("with examples/bank", () => {
      let bank;
      const weftly = (...args) => succeeded(node(bank, project.bin("weftly"), ...args));

      before(() => {
        bank = project.newFolder();
        for (const name of ["src", "package.json", "tsconfig.json"]) {
          fs.cpSync(path.join(repository, "examples/bank", name), path.join(bank, name), { recursive: true });
        }
        for (const name of ["@electric-sql/pglite", "@types/pg", "@types/express"]) {
          const link = path.join(project.folder, "node_modules", name);
          fs.mkdirSync(path.dirname(link), { recursive: true });
          fs.symlinkSync(path.join(repository, "node_modules", name), link, "junction");
        }
      });

      it("explains, matches, reports and draws", () => {
        expect(weftly("explain", "TransferService.transfer")).to.match(/Security.check[^]*transaction +REQUIRED/);
        expect(weftly("match", "execution(* *Service.tr*(..))")).to.match(/^Matches 1 method\n +TransferService/);
        expect(weftly("report")).to.include("Schema.create (schema in Bank)\n  transaction REQUIRED");
        expect(weftly("graph", "--format", "html"))
          .to.include("Audit.record")
          .and.include("dagre");
      });

      it("loads weftly/editor into tsserver", async () => {
        const file = "src/notifications.ts";
        const editor = startEditor(path.join(project.folder, "node_modules/typescript"), bank);
        try {
          expect((await editor.hover(file, "messenger:")).documentation).to.include("consoleMessenger");
          await editor.type(file, fs.readFileSync(path.join(bank, file), "utf8").replace("@Component()\n", ""));
          const diagnostics = await editor.diagnostics(file);
          expect(diagnostics.map(({ code }) => code)).to.deep.equal([77001]);
          await editor.apply((await editor.fixes(file, diagnostics[0]))[0]);
          expect(await editor.diagnostics(file)).to.deep.equal([]);
        } finally {
          await editor.stop();
        }
      });
    });

    it("builds with tspc, and has types, for CommonJS on moduleResolution node10", () => {
      const compilerOptions = { module: "CommonJS", moduleResolution: "node10", experimentalDecorators: true };
      const files = { "plugin.ts": 'export type { WeftlyPluginOptions } from "weftly/rollup";' };
      const folder = shop({ folder: project.newFolder(), type: "commonjs", compilerOptions, files });
      succeeded(node(folder, project.bin("tspc")));
      expect(firstLine(succeeded(node(folder, "dist/main.js")))).to.equal(receipt);
    });

    describeInFullMatrix("with tspc", () => {
      compilerSuite(
        () => project.bin("tspc"),
        () => project.newFolder(),
      );
    });

    it("names the fix under tsx", () => {
      const printed = failed(node(shop({ folder: project.newFolder() }), project.bin("tsx"), "src/main.ts"));
      expect(printed).to.match(/NotTransformedError: .*--import weftly\/register/);
    });

    it("names the preset under Jest", () => {
      const folder = jestProject();
      expect(failed(node(folder, project.bin("jest")))).to.include("Jest loads Weftly only through its preset");
    });

    function jestProject() {
      const files = { "shop.test.ts": 'import "./app.js";' };
      const folder = shop({
        folder: project.newFolder(),
        type: "commonjs",
        files,
        compilerOptions: { module: "CommonJS" },
      });
      const config = { preset: "ts-jest", cache: false, moduleNameMapper: { "^(\\..*)\\.js$": "$1" } };
      writeFiles(folder, { "jest.config.json": JSON.stringify(config) });
      return folder;
    }

    describe("patched by ts-patch", () => {
      before(() => succeeded(node(project.folder, project.bin("ts-patch"), "install")));

      describeInFullMatrix("as tsc", () => {
        compilerSuite(
          () => project.bin("tsc"),
          () => project.newFolder(),
        );
      });

      it("is not applied twice by weftly build or weftly/register", () => {
        const folder = shop({ folder: project.newFolder(), files: fixture.idleAspect });
        const printed = succeeded(node(folder, project.bin("weftly"), "build"));
        expect(printed.match(/warning TS/g)).to.have.length(1);
        expect(firstLine(node(folder, "dist/main.js").output)).to.equal(receipt);
        expect(firstLine(node(folder, "--import", "weftly/register", "src/main.ts").output)).to.equal(receipt);
      });

      it("runs under ts-node with `files`, and is refused without it or when it only transpiles", () => {
        // ts-node finds a source only by a name with no extension, so the imports that Weftly adds must have none.
        const bare = Object.entries(fixture.sources).map(([name, text]) => [name, text.replaceAll('.js"', '"')]);
        const settings = { type: "commonjs", compilerOptions: { module: "CommonJS" }, files: Object.fromEntries(bare) };
        const folder = shop({ folder: project.newFolder(), ...settings });
        expect(firstLine(succeeded(tsNode(folder, "--files")))).to.equal(receipt);
        expect(failed(tsNode(folder))).to.match(/TS77302: ts-node left src\/.* out of the program/);
        expect(failed(tsNode(folder, "--transpileOnly"))).to.include("main.ts is being compiled on its own");
      });

      it("refuses ts-jest, with the route to use", () => {
        const printed = failed(node(jestProject(), project.bin("jest")));
        expect(printed).to.match(/Weftly does not run under ts-jest, .* preset: "weftly"/);
      });
    });
  });

  describeInFullMatrix("beside TypeScript 6.0, patched by ts-patch", () => {
    let project;

    before(() => {
      project = install(tarball(), "typescript@6.0", "ts-patch@3");
      succeeded(node(project.folder, project.bin("ts-patch"), "patch", "tsc.js"));
    });

    compilerSuite(
      () => project.bin("tsc"),
      () => project.newFolder(),
    );
  });

  describeInFullMatrix("from a git URL, beside TypeScript 7", () => {
    it("is set up by weftly init, type-checks with that tsc, and builds with ours", () => {
      // A repository of the files as they are now, committed or not.
      const origin = emptyFolder();
      const listed = succeeded(run("git", ["ls-files", "-z", "-co", "--exclude-standard"], repository)).split("\0");
      // A linked `node_modules` is not ignored as a folder is, and npm would prune what it leads to.
      const isNeeded = (file) => file && !/^(test|fixtures|bench|examples)\/|^node_modules$/.test(file);
      for (const name of listed.filter((file) => isNeeded(file) && fs.existsSync(path.join(repository, file)))) {
        fs.cpSync(path.join(repository, name), path.join(origin, name));
      }
      // npm installs the development packages before it builds. Most serve only the tests, and would take a minute.
      const manifest = JSON.parse(fs.readFileSync(path.join(origin, "package.json"), "utf8"));
      const scripts = fs.readdirSync(path.join(origin, "scripts")).filter((name) => name.endsWith(".js"));
      const code = scripts.map((name) => fs.readFileSync(path.join(origin, "scripts", name), "utf8")).join();
      const forBuilding = Object.entries(manifest.devDependencies).filter(
        ([name]) => name === "@types/node" || new RegExp(`["/]${name}["/]`).test(code),
      );
      writeFiles(origin, {
        "package.json": JSON.stringify({ ...manifest, devDependencies: Object.fromEntries(forBuilding) }),
      });
      const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
      for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Snapshot"]]) {
        succeeded(run("git", args, origin));
      }

      const { folder, bin } = install(`git+${pathToFileURL(origin)}`, "typescript@7.1");
      fixture.edit(folder, fixture.sources);
      expect(succeeded(node(folder, bin("weftly"), "init"))).to.include('"build": "weftly build"');
      const config = JSON.parse(fs.readFileSync(path.join(folder, "tsconfig.json"), "utf8"));
      Object.assign(config.compilerOptions, { target: "ES2026", lib: ["ES2026"], singleThreaded: true });
      writeFiles(folder, { "tsconfig.json": JSON.stringify(config) });
      expect(succeeded(node(folder, bin("tsc"), "--version"))).to.match(/^Version 7\./);
      succeeded(node(folder, bin("tsc"), "--noEmit"));
      succeeded(npm(folder, "run", "build"));
      expect(succeeded(node(folder, bin("weftly"), "graph", "--format", "html"))).to.include("Checkout.place");
      expect(firstLine(succeeded(node(folder, "dist/main.js")))).to.equal(receipt);
      expect(firstLine(succeeded(node(folder, "--import", "weftly/register", "src/main.ts")))).to.equal(receipt);
    });
  });

  describe("on the newest LTS of Node, with ts-patch 4", () => {
    it("builds the same bytes with tspc and with a patched tsc, and runs them", function () {
      const newest = newestNode(this);
      const project = install(tarball(), "typescript@6.0", "ts-patch@4", "--legacy-peer-deps");
      const [first, second] = [1, 2].map(() => shop({ folder: project.newFolder() }));
      succeeded(run(newest, [project.bin("tspc")], first));
      succeeded(run(newest, [project.bin("ts-patch"), "patch", "tsc.js"], project.folder));
      succeeded(run(newest, [project.bin("tsc"), "-b"], second));
      expect(outputsOf(second)).to.deep.equal(outputsOf(first));
      expect(firstLine(succeeded(run(newest, ["dist/main.js"], first)))).to.equal(receipt);
      fixture.edit(first, fixture.withoutGateway);
      expect(failed(run(newest, [project.bin("tspc"), "--noEmit"], first))).to.match(fixture.missingGateway);
    });
  });
});
