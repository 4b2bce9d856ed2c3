import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { attempt, build, fixture, temporaryFolder } from "../support/project.js";
import { buildLibrary, JOURNALS, NAME, withInstalled } from "./billing.js";

const shop = fixture("billing-shop");
const changed = (files, name, from, to) => ({ ...files, [name]: String(files[name]).replaceAll(from, to) });
const run = async (project) => (await project.load()).run();

function editInstalled(folder, file, edit) {
  const name = path.join(folder, "node_modules", NAME, "dist", file);
  fs.writeFileSync(name, edit(fs.readFileSync(name, "utf8")));
}

describe("a compiled library", () => {
  let library;
  before(() => (library = buildLibrary()));

  it("builds without a finding, although it has no root", () => {
    expect(library.findings).to.deep.equal([]);
  });

  it("is imported, injected, extended and advised, and its aspect advises the application", async () => {
    const project = build(shop, { folder: withInstalled(library.folder) });
    expect(project.findings).to.deep.equal([]);
    expect(await run(project)).to.deep.equal(JOURNALS);
  });

  it("is scanned by its package name", async () => {
    const unscanned = changed(fixture("billing-library"), "billing/billing.ts", "@ComponentScan()", "");
    let files = changed(
      shop,
      "app.ts",
      /@Import\(.*\)/g,
      `@ComponentScan({ basePackages: [".", "${NAME}"], excludeFilters: [{ regex: /Draft/ }] })`,
    );
    files = changed(files, "app.ts", "Import,", "ComponentScan,");
    expect(await run(build(files, { folder: withInstalled(buildLibrary({ files: unscanned }).folder) }))).to.deep.equal(
      JOURNALS,
    );
  });

  it("works as CommonJS, with comments removed", async () => {
    const common = buildLibrary({ module: "cjs", compilerOptions: { removeComments: true } });
    for (const module of ["cjs", "esm"]) {
      expect(await run(build(shop, { module, folder: withInstalled(common.folder) }))).to.deep.equal(JOURNALS);
    }
  });

  it("is reached file by file when its package names no single entry point", async () => {
    const open = buildLibrary({ manifest: { exports: { "./*": "./dist/*.js" } } });
    const files = Object.keys(shop).reduce((all, name) => changed(all, name, `"${NAME}"`, `"${NAME}/index"`), shop);
    expect(await run(build(files, { folder: withInstalled(open.folder) }))).to.deep.equal(JOURNALS);
  });

  it("is read when its declarations lie apart from its code", async () => {
    const manifest = { exports: { types: "./dist/types/index.d.ts", default: "./dist/index.js" } };
    const apart = buildLibrary({ manifest, compilerOptions: { declarationDir: "dist/types" } });
    expect(await run(build(shop, { folder: withInstalled(apart.folder) }))).to.deep.equal(JOURNALS);
  });

  it("keeps the components in a subpath's folder to that subpath, which may scan beyond it", async () => {
    const component = (name) => `import { Component } from "weftly"; @Component() class ${name} {}`;
    const files = {
      "index.ts": "export {};",
      "core/clock.ts": component("Clock"),
      "redis/cache.ts": component("Cache"),
      "redis/index.ts": `import { ComponentScan, Configuration } from "weftly";
        @Configuration() @ComponentScan([".", "../core"]) export class Redis {}`,
    };
    const manifest = { exports: { ".": "./dist/index.js", "./redis": "./dist/redis/index.js" } };
    const parted = buildLibrary({ files, manifest });
    expect(parted.emitted("index.ts")).to.include("clock.js").and.not.include("cache.js");
    const app = `import { Application, createContext, Import } from "weftly";
      import { Redis } from "${NAME}/redis";
      @Application() @Import(Redis) class App {}
      export const run = async () => (await createContext(App)).getBeanDefinitionNames();`;
    const names = await run(build({ "app.ts": app }, { folder: withInstalled(parted.folder) }));
    expect(names).to.have.members(["clock", "cache", "redis", "app"]);
  });

  it("is found through another library that imports it", async () => {
    const source = `import { Billing } from "${NAME}";
      import { Configuration, Import } from "weftly";
      @Configuration() @Import(Billing) export class Suite {}`;
    const suite = buildLibrary({ name: "suite", files: { "index.ts": source }, folder: withInstalled(library.folder) });
    const files = changed(
      shop,
      "app.ts",
      "@Application()\n@Import(Billing,",
      'import { Suite } from "suite";\n@Application() @Import(Suite,',
    );
    const folder = withInstalled(suite.folder, "suite", withInstalled(library.folder));
    expect(await run(build(files, { folder }))).to.deep.equal(JOURNALS);
  });

  it("is covered by the proof", () => {
    const { "shop/card.ts": _card, ...files } = shop;
    const [finding, ...others] = attempt(files, { folder: withInstalled(library.folder) }).findings;
    expect(others).to.deep.equal([]);
    expect(finding.id).to.equal("missing-bean");
    expect(finding.message).to.include("Gateway").and.include("checkout → invoices → gateway");
    expect(finding.at).to.include({ file: `node_modules/${NAME}/src/billing/invoices.ts`, line: 26 });
  });

  it("gives the same application whether it is copied or linked, and holds no path of the machine", () => {
    const linked = temporaryFolder();
    fs.mkdirSync(path.join(linked, "node_modules/@acme"), { recursive: true });
    fs.symlinkSync(library.folder, path.join(linked, "node_modules", NAME), "junction");
    const copied = build(shop, { folder: withInstalled(library.folder) });
    expect(build(shop, { folder: linked }).emitted("app.ts")).to.equal(copied.emitted("app.ts"));
    const declarations = fs.readFileSync(path.join(library.folder, "dist/billing/contracts.d.ts"), "utf8");
    expect(declarations)
      .to.include('"format":1')
      .and.not.match(/node_modules|\.\.\/\.\./);
  });

  it("is refused if its format, or one of its decorators, is unknown", () => {
    const novelties = [
      ['"format":1', '"format":99', "format version 99"],
      ['"name":"Configuration"', '"name":"Teleported"', "uses @Teleported"],
    ];
    for (const [from, to, says] of novelties) {
      const folder = withInstalled(library.folder);
      const newer = (text) => text.replace(from, to).replace(/"weftly":"[\d.]+"/, '"weftly":"9.1.0"');
      editInstalled(folder, "billing/billing.d.ts", newer);
      const { findings } = attempt(shop, { folder });
      expect(findings.map(({ id }) => id)).to.deep.equal(["library-format"]);
      expect(findings[0].message).to.include(NAME).and.include(says).and.include("Upgrade weftly to 9.1.0");
    }
  });

  it("is refused if its metadata is cut short", () => {
    const folder = withInstalled(library.folder);
    editInstalled(folder, "billing/journal.d.ts", (text) => text.slice(0, -40));
    expect(attempt(shop, { folder }).findings.map(({ id }) => id)).to.deep.equal(["library-damaged"]);
  });

  it("gets a warning where it is imported or extended, if its metadata was stripped", () => {
    const folder = withInstalled(library.folder);
    const declarations = fs
      .readdirSync(path.join(library.folder, "dist"), { recursive: true })
      .filter((name) => name.endsWith(".d.ts"));
    for (const file of declarations)
      editInstalled(folder, file, (text) => text.replace(/^\/\/ weftly-metadata.*$/m, ""));
    const warnings = attempt(shop, { folder }).findings.filter(({ id }) => id === "library-without-metadata");
    expect(warnings.map(({ message }) => /metadata for (\w+)/.exec(message)[1])).to.include.members([
      "Billing",
      "Worker",
    ]);
  });
});
