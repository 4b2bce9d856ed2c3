import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { readComment, writeComment } from "../../dist/transformer/model/metadata/comment.js";
import { repository } from "../support/project.js";

const MARK = "// weftly-metadata ";
const everyDecorator = { rules: new Proxy({}, { getOwnPropertyDescriptor: () => ({ configurable: true }) }) };
const read = (json, library) => readComment(`export {};\n${MARK}${JSON.stringify(json)};\n`, library, everyDecorator);

/** The metadata of each file of a frozen library. */
function releasedIn(fixture) {
  const folder = path.join(repository, "fixtures", fixture, "library/dist");
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".d.ts"))
    .flatMap((name) => fs.readFileSync(path.join(folder, name), "utf8").split(MARK).slice(1))
    .map((comment) => JSON.parse(comment.trim().slice(0, -1)));
}

/** Every path of keys that leads to a value in some JSON. */
const pathsIn = (json) =>
  Object.entries(json).flatMap(([key, value]) => [
    [key],
    ...(value && typeof value === "object" ? pathsIn(value).map((rest) => [key, ...rest]) : []),
  ]);

describe("the schema of a library's metadata", () => {
  for (const [fixture, library] of [
    ["format-1", "@acme/billing"],
    ["format-1-depot", "@acme/depot"],
  ]) {
    it(`writes back every field that the release wrote for ${library}`, () => {
      const modules = releasedIn(fixture);
      expect(modules).to.have.length.above(10);
      for (const json of modules) {
        // Reading names a library's files as installed ones, and a place outside the library by its start.
        const installed = `node_modules/${library}/`;
        const module = JSON.parse(JSON.stringify(read(json, library).module).replaceAll(installed, ""));
        const expected = JSON.parse(JSON.stringify(json).replaceAll('"$at":[]', '"$at":[1,1]'));
        expect(JSON.parse(writeComment(module, () => true).slice(MARK.length))).to.deep.equal(expected);
      }
    });
  }

  const journal = releasedIn("format-1").find(({ id }) => id.endsWith("/journal"));

  it("skips a field that a later release added", () => {
    const later = { ...journal, added: 1, types: journal.types.map((type) => ({ ...type, added: [] })) };
    expect(read(later, "@acme/billing")).to.deep.equal(read(journal, "@acme/billing"));
  });

  it("calls metadata damaged if any value in it is of the wrong kind", () => {
    const paths = pathsIn(journal).filter(([key]) => key !== "format");
    expect(paths).to.have.length.above(50);
    for (const keys of paths) {
      const damaged = structuredClone(journal);
      keys.slice(0, -1).reduce((json, key) => json[key], damaged)[keys.at(-1)] = null;
      expect(read(damaged, "@acme/billing"), keys.join(".")).to.deep.equal({ damaged: true });
    }
  });
});
