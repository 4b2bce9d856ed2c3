import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { node, tspc } from "../hosts/support/processes.js";
import { build, fixture, temporaryFolder, writeFiles } from "../support/project.js";
import { buildLibrary, JOURNALS, NAME } from "./billing.js";

function journalsOf(file) {
  const script = `console.log(JSON.stringify(await (await import(${JSON.stringify(pathToFileURL(file))})).run()))`;
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" }));
}

function writeProject(folder, files, manifest, references = []) {
  const compilerOptions = {
    target: "ES2022",
    lib: ["ES2022", "ESNext.Disposable"],
    module: "NodeNext",
    types: [],
    strict: true,
    skipLibCheck: true,
    composite: true,
    rootDir: "src",
    outDir: "dist",
    plugins: [{ transform: "weftly/transformer", transformProgram: true }],
  };
  writeFiles(path.join(folder, "src"), files);
  writeFiles(folder, {
    "package.json": JSON.stringify({ type: "module", ...manifest }),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"], references }),
  });
}

describe("libraries in a real build", () => {
  it("tspc -b wires a referenced project, and follows a change to nothing but its decorators", () => {
    const folder = temporaryFolder();
    const library = fixture("billing-library");
    writeProject(path.join(folder, "billing"), library, { name: NAME, exports: "./dist/index.js" });
    writeProject(path.join(folder, "shop"), fixture("billing-shop"), { name: "shop" }, [{ path: "../billing" }]);
    fs.mkdirSync(path.join(folder, "node_modules/@acme"), { recursive: true });
    fs.symlinkSync(path.join(folder, "billing"), path.join(folder, "node_modules", NAME), "junction");
    expect(node(folder, tspc, "-b", "shop")).to.include({ stdout: "", status: 0 });
    expect(journalsOf(path.join(folder, "shop/dist/app.js"))).to.deep.equal(JOURNALS);

    const narrowed = String(library["billing/audited.ts"]).replace(
      "within(billing..*)",
      "within(*..Journal) || bean(card)",
    );
    writeFiles(path.join(folder, "billing/src"), { "billing/audited.ts": narrowed });
    expect(node(folder, tspc, "-b", "shop")).to.include({ stdout: "", status: 0 });
    expect(journalsOf(path.join(folder, "shop/dist/app.js"))).to.deep.equal({
      ...JOURNALS,
      billing: JOURNALS.billing.filter((line) => line !== "declined 500"),
    });
  });

  it("tspc -b wires a referenced project that is imported by a relative path", () => {
    const folder = temporaryFolder();
    const files = Object.entries(fixture("billing-shop")).map(([name, text]) => {
      const specifier = `${"../".repeat(name.split("/").length + 1)}billing/dist/index.js`;
      return [name, String(text).replaceAll(NAME, specifier)];
    });
    // The library is not installed, so its settings file cannot be found by its name.
    files.push(["rates.properties", fixture("billing-library")["rates.properties"]]);
    writeProject(path.join(folder, "billing"), fixture("billing-library"), { name: NAME });
    writeProject(path.join(folder, "shop"), Object.fromEntries(files), { name: "shop" }, [{ path: "../billing" }]);
    expect(node(folder, tspc, "-b", "shop")).to.include({ stdout: "", status: 0 });
    expect(journalsOf(path.join(folder, "shop/dist/app.js"))).to.deep.equal(JOURNALS);
  });

  it("a package installed from a tarball is found, injected and advised", async () => {
    const library = buildLibrary().folder;
    const folder = temporaryFolder();
    const npm = (cwd, ...args) => execFileSync("npm", [...args, "--silent"], { cwd, encoding: "utf8" }).trim();
    writeFiles(folder, { "package.json": "{}" });
    npm(folder, "install", "--offline", "--legacy-peer-deps", path.join(library, npm(library, "pack")));
    expect(await (await build(fixture("billing-shop"), { folder }).load()).run()).to.deep.equal(JOURNALS);
  });
});
