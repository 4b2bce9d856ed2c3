// See fixtures/format-1-depot/README.md.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { build, fixture, repository } from "../support/project.js";
import { withInstalled } from "./billing.js";

const frozen = (file) => path.join(repository, "fixtures", file);
const recorded = (file) => JSON.parse(fs.readFileSync(frozen(file), "utf8"));

describe("a library of format 1 with bean files, web scopes and applications of its own", () => {
  const results = recorded("format-1-depot/results.json");
  let folder;
  const entry = (name) => import(pathToFileURL(path.join(folder, "node_modules/@acme/depot/dist", name, "app.js")));

  before(() => {
    folder = withInstalled(frozen("format-1/library"));
    fs.cpSync(frozen("format-1-depot/library"), path.join(folder, "node_modules/@acme/depot"), { recursive: true });
  });

  it("is wired and advised in an application that is built today", async () => {
    const project = build(fixture("format-1-depot/application"), { folder, node: true });
    expect(await (await project.load()).run()).to.deep.equal(results.run);
  });

  for (const [name, start, title] of [
    ["site", "run", "starts its own table, with settings, bean files and requests"],
    ["site", "byHand", "registers beans by hand, and starts a child context"],
    ["site", "readAtRunTime", "reads a bean file at run time, for the classes that it offered"],
    ["site", "proxied", "makes a proxy from a pointcut that it compiled"],
    ["plain", "plain", "starts a table of plain singletons"],
    ["lookup", "lookedUp", "starts a table that is only asked for beans"],
  ]) {
    it(title, async () => expect(await (await entry(name))[start]()).to.deep.equal(results[start]));
  }

  it("runs the chains that it compiled for another library's beans", async () => {
    expect(await (await entry("shop")).run()).to.deep.equal(recorded("format-1/journals.json"));
  });
});
