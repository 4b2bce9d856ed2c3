import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import transformer from "weftly/transformer";
import { repository, temporaryFolder } from "../support/project.js";
import { runHere } from "./support/commands.js";
import { compilerSuite, watchCompiler } from "./support/compiler-suite.js";
import { followEdits } from "./support/follow-edits.js";
import { failed, node, succeeded, tspc } from "./support/processes.js";
import * as fixture from "./support/shop.js";

const { beanFile, edits, firstLine, outputsOf, shop } = fixture;

describe("tspc on TypeScript 6.0", () => {
  compilerSuite(() => tspc, temporaryFolder);

  it("-b --watch follows a bean file through several edits", async () => {
    const folder = shop({ files: beanFile, compilerOptions: { composite: true } });
    const steps = [edits[0], { ...edits[2], prints: "[book card bag blue closed]" }, edits[5]];
    const prints = () => firstLine(node(folder, "dist/main.js").output);
    await followEdits(folder, (built) => watchCompiler(folder, [tspc, "-b", "--watch"], built), prints, steps);
  });

  it("writes the same bytes as weftly build, and leaves -b up to date", () => {
    const [first, second] = [1, 2].map(() => shop({ compilerOptions: { composite: true } }));
    succeeded(node(first, tspc, "-b"));
    succeeded(runHere(second, "build"));
    expect(outputsOf(first)).to.deep.equal(outputsOf(second));
    expect(succeeded(node(first, tspc, "-b", "--verbose"))).to.include("is up to date");
  });

  it("holds to noEmitOnError, even under noCheck, and names a mistyped option", () => {
    const plugins = [{ ...fixture.plugin, stritc: true }];
    const compilerOptions = { noEmitOnError: true, noCheck: true, plugins };
    const folder = shop({ compilerOptions, files: fixture.withoutGateway });
    const printed = failed(node(folder, tspc));
    expect(printed).to.match(fixture.missingGateway);
    expect(printed).to.match(/tsconfig\.json\(1,\d+\): error TS77301: .*'stritc'.\s+Did you mean 'strict'\?/);
    expect(fs.existsSync(path.join(folder, "dist"))).to.equal(false);
  });

  it("refuses an entry without transformProgram", () => {
    // ts-patch then calls the plugin with the program, the entry and its extras.
    expect(() => transformer({}, {}, { ts: {} })).to.throw('"transformProgram": true }, and ts-patch must run it');
  });

  it("after plain tsc the first use names the fix, and weftly build does not trust that output", () => {
    const folder = shop({ compilerOptions: { composite: true } });
    const solution = JSON.stringify({ files: [], references: [{ path: "." }] });
    fs.writeFileSync(path.join(folder, "tsconfig.all.json"), solution);
    succeeded(node(folder, path.join(repository, "node_modules/typescript/bin/tsc"), "-b"));
    expect(failed(node(folder, "dist/main.js"))).to.match(/NotTransformedError: [^{]*plain tsc.*weftly build/);
    succeeded(runHere(folder, "build", "-p", "tsconfig.all.json"));
    expect(firstLine(node(folder, "dist/main.js").output)).to.equal(fixture.receipt);
  });
});
