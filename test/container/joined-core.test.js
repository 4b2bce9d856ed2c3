import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import esbuild from "esbuild";
import { rollup } from "rollup";
import * as weftly from "../../dist/runtime/index.js";
import { repository } from "../support/project.js";

const runtime = path.join(repository, "dist/runtime");
const joined = path.join(runtime, "joined-core.js");

describe("the core runtime, joined into one file", () => {
  it("is all that the main entries load", async () => {
    const entryPoints = ["index.js", "internal.js"].map((name) => path.join(runtime, name));
    const options = { entryPoints, bundle: true, write: false, outdir: "out", format: "esm", metafile: true };
    const { metafile } = await esbuild.build(options);
    const loaded = Object.keys(metafile.inputs).map((file) => path.basename(file));
    expect(loaded).to.have.members(["index.js", "internal.js", "joined-core.js"]);
  });

  it("is the only copy, whichever file or format is imported", async () => {
    const all = await import(pathToFileURL(joined));
    for (const folder of ["context", "core", "decorators", "environment", "features", "text", "weaving"]) {
      for (const file of fs.readdirSync(path.join(runtime, folder)).filter((name) => name.endsWith(".js"))) {
        const module = await import(pathToFileURL(path.join(runtime, folder, file)));
        for (const [name, value] of Object.entries(module)) expect(value, `${file} ${name}`).to.equal(all[name]);
      }
    }
    expect(createRequire(import.meta.url)("weftly").BeansError).to.equal(weftly.BeansError);
  });

  it("keeps the names of public classes", () => {
    const classes = Object.entries(weftly).filter(([, value]) => String(value).startsWith("class"));
    expect(classes.map(([, value]) => value.name)).to.deep.equal(classes.map(([name]) => name));
    expect(classes).not.to.be.empty;
  });

  // A statement that a bundler cannot prove harmless would be in every application, with all that it names.
  it("leaves nothing in a bundle that uses none of it", async () => {
    const contents = fs.readFileSync(joined, "utf8").replace(/^export \{[^}]*\};$/m, "");
    const { code } = await esbuild.transform(contents, { format: "esm", treeShaking: true });
    expect(code).to.equal("");
    const plugins = [{ resolveId: (id) => id, load: () => contents }];
    const { output } = await (await rollup({ input: "core", plugins, onwarn() {} })).generate({});
    expect(output[0].code.trim()).to.equal("");
  });
});
