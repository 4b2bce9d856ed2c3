import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { buildSync } from "esbuild";
import { createContext } from "../../dist/runtime/index.js";
import { build, fixture, temporaryFolder } from "../support/project.js";

const LINE = "81|EUR|select 1|select 2|1.sql|2.sql|Hallo, A!";

const run = (main, ...args) =>
  execFileSync(process.execPath, [main, ...args], { cwd: temporaryFolder(), env: {}, encoding: "utf8" }).trim();

/** A folder with only the resources of a project in it. */
function deployed(project, module) {
  const folder = temporaryFolder();
  fs.cpSync(path.join(project.folder, "src"), folder, { recursive: true, filter: (file) => !file.endsWith(".ts") });
  fs.writeFileSync(
    path.join(folder, "package.json"),
    JSON.stringify({ type: module === "esm" ? "module" : "commonjs" }),
  );
  return folder;
}

describe("an application with files, resources and messages", () => {
  const projects = {};
  before(() => {
    for (const module of ["esm", "cjs"]) projects[module] = build(fixture("config/files"), { module });
  });

  for (const module of ["esm", "cjs"]) {
    it(`finds classpath: from any working directory (${module})`, () => {
      expect(projects[module].emitted("shop/app.ts")).not.to.contain(projects[module].folder);
      expect(run(path.join(projects[module].folder, "dist/main.js"))).to.equal(LINE);
    });

    it(`finds it when only the output is deployed (${module})`, () => {
      const folder = deployed(projects[module], module);
      fs.cpSync(path.join(projects[module].folder, "dist"), folder, { recursive: true });
      expect(run(path.join(folder, "main.js"), "--server.port=82")).to.equal(LINE.replace("81", "82"));
    });
  }

  it("finds it beside a bundle", () => {
    const outfile = path.join(deployed(projects.esm, "cjs"), "bundle.js");
    buildSync({
      entryPoints: [path.join(projects.esm.folder, "dist/main.js")],
      outfile,
      bundle: true,
      platform: "node",
      logLevel: "error",
    });
    expect(run(outfile)).to.equal(LINE);
  });

  it("names the file and line of a wrong setting", async () => {
    const { App } = await projects.esm.load("shop/app.ts");
    const { message } = await createContext(App, { profiles: ["eu", "broken"], env: {}, args: [] }).catch(
      (error) => error,
    );
    expect(message).to.contain("server.port (classpath:application-broken.yaml:2) is not valid: expected a number");
  });

  it("passes messages down from a parent context", async () => {
    const parent = await createContext((await projects.esm.load("shop/app.ts")).App, { env: {}, args: [] });
    const child = await createContext((await projects.esm.load("child.ts")).Child, {
      parent,
      properties: { "weftly.messages.basename": "extra" },
    });
    const { messages } = child.getBean("child");
    expect([messages.getMessage("bye"), messages.getMessage("hello", ["B"], "de")]).to.deep.equal(["Bye", "Hallo, B!"]);
  });
});
