import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { runHere } from "./support/commands.js";
import { buildInProcess, ts } from "./support/in-process.js";
import { edit, idleAspect, idleWarning, outputsOf, shop, sources, tsconfig } from "./support/shop.js";

/** Builds with --noCheck, and expects what the checked build gives. Returns what it printed, read and wrote. */
function expectCheckedOutput(folder) {
  const times = () =>
    fs.existsSync(path.join(folder, "dist"))
      ? Object.keys(outputsOf(folder)).map((name) => [name, fs.statSync(path.join(folder, "dist", name)).mtimeMs])
      : [];
  const before = new Map(times());
  const { readFile } = ts.sys;
  const read = [];
  ts.sys.readFile = (file, ...rest) => (read.push(path.basename(file)), readFile(file, ...rest));
  let result;
  try {
    result = runHere(folder, "build", "--noCheck");
  } finally {
    ts.sys.readFile = readFile;
  }
  expect(result.status, result.output).to.equal(0);
  expect(outputsOf(folder)).to.include(buildInProcess(folder).written);
  const written = times().flatMap(([name, time]) => (before.get(name) === time ? [] : path.basename(name)));
  return { output: result.output, read, written };
}

describe("a build that leaves the type check to others", () => {
  const enums = {
    "enums/sizes.ts": `export const enum Size { Large = 7, "Two words" = 8 }
      export namespace Only { export const enum Inner { Deep = 9 } }
      export interface Shape {} export const value = { plain: 1 };`,
    "enums/renames.ts": 'export { Size as Measure, Only as Holder, Shape, value } from "./sizes.js";',
    "enums/passes-on.ts": 'import { Measure, Holder } from "./renames.js"; export { Measure, Holder };',
    "enums/default.ts": 'import { Measure } from "./renames.js"; export default Measure;',
    "enums/reads.ts": `import * as all from "./renames.js"; import { Measure } from "./renames.js";
      export const sizes = [all.Measure.Large, Measure["Two words"], all.Holder.Inner.Deep];`,
    "enums/escapes.ts": 'import { Measure } from "./renames.js"; export const size = Measure.\\u004Carge;',
    "enums/unrelated.ts": `import { Shape, value } from "./renames.js"; import * as idle from "./renames.js";
      export const shape: Shape = value.plain; export type Idle = typeof idle.value;`,
  };

  for (const type of ["module", "commonjs"]) {
    it(`emits what the checked build does, const enums included, as ${type}`, () => {
      const folder = shop({ type, files: enums, compilerOptions: { declaration: true } });
      expectCheckedOutput(folder);
      expect(outputsOf(folder)[path.join("enums", "reads.js")]).to.match(/\[7 .*, 8 .*, 9 /);
    });
  }

  it("reads and writes only what an edited body needs, and nothing after no edit", () => {
    const folder = shop({ files: idleAspect });
    expect(expectCheckedOutput(folder).read).to.include("checkout.ts");
    edit(folder, { "payments/card-gateway.ts": sources["payments/card-gateway.ts"].replace('"card"', '"coin"') });
    const edited = expectCheckedOutput(folder);
    expect(edited.written).to.deep.equal(["card-gateway.js", "card-gateway.js.map"]);
    expect(edited.read).to.include("gateway.ts").and.not.include("checkout.ts");
    const again = expectCheckedOutput(folder);
    expect(again.written).to.deep.equal([]);
    expect(again.read).not.to.include("card-gateway.ts");
    for (const { output } of [edited, again]) expect(output).to.match(idleWarning);
  });

  it("gives an edited body the declarations of files that it does not import", () => {
    const body = (value) => `export {}; function size(): unknown { return ${value}; }`;
    const files = {
      "script.d.ts": "declare const enum Small { One = 1 }",
      "augments.ts": "export {}; declare global { const enum Big { Ten = 10 } }",
      "size.ts": body("0"),
    };
    const folder = shop({ files });
    expectCheckedOutput(folder);
    edit(folder, { "size.ts": body("[Small.One, Big.Ten]") });
    expect(expectCheckedOutput(folder).read).not.to.include("checkout.ts");
    expect(outputsOf(folder)["size.js"]).to.match(/\[1 .*, 10 /);
  });

  it("follows an import() in a body that brings a component into the program, or takes it out", () => {
    const body = (value) => `export function load(): unknown { return ${value}; }`;
    const late = `import { Component } from "weftly"; @Component() export class Late {}`;
    const config = tsconfig({}, { include: ["src"], exclude: ["src/late.ts"] });
    const folder = shop({ files: { "load.ts": body("0"), "late.ts": late, "../tsconfig.json": config } });
    const table = () => outputsOf(folder)["app.js"];
    for (const value of ["0", 'import("./late.js")', "1"]) {
      edit(folder, { "load.ts": body(value) });
      expectCheckedOutput(folder);
      expect(table().includes("Late")).to.equal(value.includes("late"));
    }
  });
});
