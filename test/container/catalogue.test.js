import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { catalogue } from "../../dist/transformer/catalogue.js";
import { file, page } from "../../scripts/diagnostics-page.js";
import { repository } from "../support/project.js";

function* textsBelow(folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const name = path.join(folder, entry.name);
    if (entry.isDirectory() && entry.name !== "node_modules") yield* textsBelow(name);
    else if (/\.([cm]?[jt]s|xml)$/.test(name)) yield fs.readFileSync(name, "utf8");
  }
}

describe("the catalogue of diagnostics", () => {
  it("has each code and id once", () => {
    const repeated = (key) =>
      catalogue.map((entry) => entry[key]).filter((value, index, all) => all.indexOf(value) < index);
    expect([...repeated("code"), ...repeated("id")]).to.deep.equal([]);
  });

  it("lists every message that is declared", async () => {
    const folder = path.join(repository, "dist/transformer/messages");
    const names = fs.readdirSync(folder).filter((name) => name.endsWith(".js"));
    const modules = await Promise.all(names.map((name) => import(`../../dist/transformer/messages/${name}`)));
    const entries = modules.flatMap(Object.values).flatMap((value) => value.entry ?? []);
    expect(entries.filter((entry) => !catalogue.includes(entry)).map(({ id }) => id)).to.deep.equal([]);
  });

  it("is what docs/reference/diagnostics.md shows", () => {
    expect(fs.readFileSync(file, "utf8") === page(), "Run `npm run docs`").to.equal(true);
  });

  // That each is also reported in a run is checked by support/every-diagnostic.js.
  it("has each diagnostic named by a fixture or a test that expects it", () => {
    const text = ["test", "fixtures"].flatMap((folder) => [...textsBelow(path.join(repository, folder))]).join("\n");
    const isTested = ({ id, code }) =>
      new RegExp(`(error: |warning: |["'])${id}(?![\\w-])|\\b(TS)?${code}\\b`).test(text);
    expect(catalogue.filter((entry) => !isTested(entry)).map(({ id }) => id)).to.deep.equal([]);
  });
});
