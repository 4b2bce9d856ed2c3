import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { ESLint } from "eslint";
import { MAY_IMPORT } from "../../scripts/lint/borders.js";
import { repository } from "../support/project.js";

describe("the borders of the architecture", () => {
  it("are the same in its page and in the linter", () => {
    const page = fs.readFileSync(path.join(repository, "docs/architecture.md"), "utf8");
    const rows = page.slice(page.indexOf("## The transformer"), page.indexOf("| `extensions/`"));
    const stated = [...rows.matchAll(/^\| `(\w+)\/` +\|[^|]+\|([^|]+)\|$/gm)].map(([, folder, allowed]) => [
      folder,
      allowed.match(/\w+/g) ?? [],
    ]);
    expect(Object.fromEntries(stated)).to.deep.equal(MAY_IMPORT);
  });

  const crossings = [
    ["transformer/check/x.ts", 'export { link } from "../link/link.js";', "check/ imports"],
    ["transformer/link/x.ts", 'export { call } from "../lower/code.js";', "link/ imports"],
    ["transformer/link/x.ts", 'export { tx } from "../extensions/tx/index.js";', "link/ imports"],
    ["transformer/inspect/x.ts", 'export { choose } from "../../runtime/core/choose.js";', "Only link/ chooses"],
    ["transformer/extensions/tx/x.ts", 'export { call } from "../../lower/code.js";', "only lower.ts builds code"],
    ["transformer/scan/x.ts", 'export { default } from "typescript";', "as a parameter"],
    ["transformer/link/x.ts", "export const facts = new WeakMap();", "module-level map"],
    ["runtime/core/x.ts", 'export type { Shape } from "../environment/shape.js";', "nothing above it"],
    ["runtime/core/x.ts", "export let count = 0;\ncount++;", "no mutable variable"],
    ["runtime/features/x.ts", 'export * from "../tx/index.js";', "never loads it"],
    ["runtime/features/x.ts", 'export * from "node:fs";', "without Node's modules"],
    ["runtime/features/x.ts", 'export * from "yaml";', "no dependencies"],
    ["transformer/model/values.ts", 'export * from "./value-text.js";', "A cycle of value imports"],
  ];
  const eslint = new ESLint({ cwd: repository });
  for (const [file, text, why] of crossings) {
    it(`refuse in ${path.dirname(file)}: ${text.split("\n")[0]}`, async () => {
      const [{ messages }] = await eslint.lintText(text, { filePath: path.join(repository, file) });
      expect(messages.map(({ message }) => message).join("\n")).to.include(why);
    });
  }
});
