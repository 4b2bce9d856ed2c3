import fs from "node:fs";
import { expect } from "chai";
import { file, list } from "../scripts/public-api.js";

describe("the public exports", () => {
  it("are those that public-api.txt lists, with the same signatures", () => {
    const advice = "If the change is meant, and breaks no program, run `npm run api`";
    expect(list(), advice).to.equal(fs.readFileSync(file, "utf8"));
  });
});
