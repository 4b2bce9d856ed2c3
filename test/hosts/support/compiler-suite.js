// What every tsc with our plugin must do. `compiler()` gives its script, and `newFolder()` a place where it resolves.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { writeFiles } from "../../support/project.js";
import { followEdits } from "./follow-edits.js";
import { failed, node, startWatcher, succeeded } from "./processes.js";
import * as fixture from "./shop.js";

const { beanFile, edit, edits, firstLine, shop } = fixture;

const prints = (folder) => firstLine(node(folder, "dist/main.js").output);

export function compilerSuite(compiler, newFolder) {
  it("builds a shop that runs, with a warning that neither fails the build nor blocks emit", () => {
    const folder = shop({ folder: newFolder(), files: fixture.idleAspect, compilerOptions: { noEmitOnError: true } });
    const printed = succeeded(node(folder, compiler()));
    expect(printed.match(new RegExp(fixture.idleWarning, "g")), printed).to.have.length(1);
    const output = succeeded(node(folder, "--enable-source-maps", "dist/main.js"));
    expect(firstLine(output)).to.equal(fixture.receipt);
    fixture.expectStackInSources(output);
  });

  it("fails --noEmit with Weftly's errors next to the compiler's own", () => {
    const files = { ...fixture.withoutGateway, "typo.ts": 'export const count: number = "one";' };
    const printed = failed(node(shop({ folder: newFolder(), files }), compiler(), "--noEmit"));
    expect(printed).to.match(fixture.missingGateway).and.include("src/typo.ts(1,14): error TS2322");
  });

  it("--incremental holds to noEmitOnError, and then emits only what an edit affects", () => {
    const compilerOptions = { incremental: true, noEmitOnError: true, listEmittedFiles: true };
    const folder = shop({ folder: newFolder(), compilerOptions, files: fixture.withoutGateway });
    expect(failed(node(folder, compiler()))).to.match(fixture.missingGateway);
    expect(fs.existsSync(path.join(folder, "dist/main.js"))).to.equal(false);
    edit(folder, fixture.sources);
    succeeded(node(folder, compiler()));
    edit(folder, edits[1].files);
    const emitted = succeeded(node(folder, compiler()));
    expect(emitted).to.include("card-gateway.js").and.not.include("bag.js");
    expect(prints(folder)).to.equal("book [card] bag closed");
  });

  it("-b notices that only a bean file changed", () => {
    const folder = newFolder();
    shop({ folder: path.join(folder, "shop"), compilerOptions: { composite: true }, files: beanFile });
    writeFiles(folder, { "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "shop" }] }) });
    succeeded(node(folder, compiler(), "-b"));
    edit(path.join(folder, "shop"), fixture.blueStamp);
    succeeded(node(folder, compiler(), "-b"));
    expect(prints(path.join(folder, "shop"))).to.equal("[book card bag blue closed]");
  });

  it("--watch follows every kind of edit", async () => {
    const folder = shop({ folder: newFolder(), files: beanFile });
    await followEdits(
      folder,
      (built) => watchCompiler(folder, [compiler(), "--watch"], built),
      () => prints(folder),
    );
  });
}

export function watchCompiler(folder, args, built) {
  return startWatcher(folder, args, (printed) => built(printed.includes("Found 0 errors") ? "" : `${printed} error`));
}
