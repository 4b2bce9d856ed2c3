import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { followEdits } from "./support/follow-edits.js";
import { node, succeeded } from "./support/processes.js";
import * as fixture from "./support/shop.js";
import { itInFullMatrix, tool } from "./support/tools.js";

const { beanFile, firstLine, shop } = fixture;

describe("weftly/loader under Rspack", () => {
  async function compilerFor(test, folder) {
    const { rspack } = await import(pathToFileURL(tool(test, "@rspack/core/dist/index.js")));
    return rspack({
      context: folder,
      mode: "development",
      target: "node",
      devtool: "source-map",
      entry: "./src/main.ts",
      output: { path: path.join(folder, "dist"), filename: "main.cjs" },
      externals: [/^weftly/],
      externalsType: "commonjs",
      module: { rules: [{ test: /\.ts$/, loader: "weftly/loader", type: "javascript/auto" }] },
    });
  }

  it("resolves .js names and paths, warns once, and maps stacks to the sources", async function () {
    const main = fixture.sources["main.ts"].replace("./orders/", "@/orders/");
    const compilerOptions = { paths: { "@/*": ["./src/*"] } };
    const folder = shop({ compilerOptions, files: { ...fixture.idleAspect, "main.ts": main } });
    const compiler = await compilerFor(this, folder);
    const stats = await new Promise((resolve, reject) =>
      compiler.run((error, done) => (error ? reject(error) : resolve(done))),
    );
    const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
    await new Promise((resolve) => compiler.close(resolve));
    expect(errors).to.deep.equal([]);
    expect(warnings).to.have.length(1);
    expect(warnings[0].message).to.include("idle.ts");
    const printed = succeeded(node(folder, "--enable-source-maps", "dist/main.cjs"));
    expect(firstLine(printed)).to.equal(fixture.receipt);
    fixture.expectStackInSources(printed);
  });

  itInFullMatrix("follows every kind of edit in watch mode", async function () {
    const folder = shop({ files: beanFile });
    const compiler = await compilerFor(this, folder);
    const start = (built) => {
      const watching = compiler.watch({}, (error, stats) =>
        built(
          String(error ?? stats.toJson({ all: false, errors: true }).errors[0]?.message ?? "").replace(/\n *│ /g, " "),
        ),
      );
      return () => new Promise((resolve) => watching.close(resolve));
    };
    await followEdits(folder, start, () => firstLine(node(folder, "dist/main.cjs").output));
  });
});
