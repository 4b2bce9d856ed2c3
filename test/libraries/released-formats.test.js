// Each fixtures/format-N holds a library as a release compiled it, an application written then, and what that gave.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { FORMAT } from "../../dist/runtime/core/table.js";
import { build, fixture, repository } from "../support/project.js";
import { withInstalled } from "./billing.js";

describe("a library that an earlier release compiled", () => {
  for (let format = 1; format <= FORMAT; format++) {
    const frozen = path.join(repository, "fixtures", `format-${format}`);
    const read = (file) => fs.readFileSync(path.join(frozen, file), "utf8");

    it(`finds all that code of format ${format} may import`, async () => {
      for (const [entry, names] of Object.entries(JSON.parse(read("imports.json")))) {
        expect(Object.keys(await import(entry)), entry).to.include.members(names);
      }
    });

    it(`is wired and advised at format ${format}`, async () => {
      expect(read("library/dist/index.d.ts")).to.include(`weftly-metadata {"format":${format},`);

      const project = build(fixture(`format-${format}/shop`), { folder: withInstalled(path.join(frozen, "library")) });
      expect(await (await project.load()).run()).to.deep.equal(JSON.parse(read("journals.json")));
    });
  }
});
