import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { expect } from "chai";
import * as esbuild from "esbuild";
import * as rollup from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import esbuildPlugin from "weftly/esbuild";
import rollupPlugin from "weftly/rollup";
import vitePlugin from "weftly/vite";
import { followEdits } from "./support/follow-edits.js";
import { failed, node, succeeded } from "./support/processes.js";
import * as fixture from "./support/shop.js";

const { firstLine, shop } = fixture;
const webpackPlugin = createRequire(import.meta.url)("weftly/webpack");

const bundle = "out/main.mjs";
const external = [/^weftly/];
const messagesOf = (problems) => problems.map(({ text, message }) => text ?? message).join("\n");

const esbuildOptions = (folder) => ({
  absWorkingDir: folder,
  entryPoints: ["src/main.ts"],
  outfile: bundle,
  bundle: true,
  format: "esm",
  platform: "node",
  external: ["weftly"],
  sourcemap: true,
  logLevel: "silent",
  plugins: [esbuildPlugin()],
});

const rollupOptions = (folder, onwarn) => ({
  input: path.join(folder, "src/main.ts"),
  output: { file: path.join(folder, bundle), sourcemap: true },
  external,
  plugins: [rollupPlugin()],
  onwarn,
});

// Vite sets this for its build, and the next test file in this process would find it.
const { NODE_ENV } = process.env;
after(() => (NODE_ENV === undefined ? delete process.env.NODE_ENV : (process.env.NODE_ENV = NODE_ENV)));

const viteOptions = (folder, onwarn, watch) => ({
  root: folder,
  configFile: false,
  logLevel: "silent",
  plugins: [vitePlugin()],
  build: {
    ssr: "src/main.ts",
    outDir: "out",
    sourcemap: true,
    watch,
    // Rolldown names each module in a comment, by its path from `cwd`. From afar, that spells out the whole folder.
    rollupOptions: { cwd: folder, external, onwarn, output: { entryFileNames: "main.mjs" } },
  },
});

const webpackOptions = (folder) => ({
  context: folder,
  mode: "development",
  target: "node20",
  devtool: "source-map",
  entry: "./src/main.ts",
  experiments: { outputModule: true },
  output: {
    path: path.join(folder, "out"),
    filename: "main.mjs",
    module: true,
    devtoolModuleFilenameTemplate: "../[resource-path]",
  },
  externals: external,
  plugins: [webpackPlugin()],
});

function followRollup(watcher, built) {
  let errors = "";
  watcher.on("event", (event) => {
    if (event.code === "START") errors = "";
    if (event.code === "ERROR") errors = event.error.message;
    if (event.code === "END") built(errors);
  });
  return () => watcher.close();
}

/** `build` resolves to the warnings, or rejects with the errors. `watch` is as `followEdits` takes it. */
const bundlers = {
  esbuild: {
    build: async (folder) => messagesOf((await esbuild.build(esbuildOptions(folder))).warnings),
    async watch(folder, built) {
      const options = esbuildOptions(folder);
      options.plugins.push({ name: "end", setup: (run) => run.onEnd(({ errors }) => void built(messagesOf(errors))) });
      const context = await esbuild.context(options);
      await context.watch();
      return () => context.dispose();
    },
  },
  Rollup: {
    async build(folder) {
      const warnings = [];
      const options = rollupOptions(folder, (warning) => warnings.push(warning));
      await (await rollup.rollup(options)).write(options.output);
      return messagesOf(warnings);
    },
    watch: (folder, built) => followRollup(rollup.watch(rollupOptions(folder, () => {})), built),
  },
  Vite: {
    async build(folder) {
      const warnings = [];
      await vite.build(viteOptions(folder, (warning) => warnings.push(warning)));
      return messagesOf(warnings);
    },
    watch: async (folder, built) => followRollup(await vite.build(viteOptions(folder, () => {}, {})), built),
  },
  webpack: {
    async build(folder) {
      const { compilation } = await new Promise((resolve, reject) =>
        webpack(webpackOptions(folder), (error, stats) => (error ? reject(error) : resolve(stats))),
      );
      if (compilation.errors.length > 0) throw new Error(messagesOf(compilation.errors));
      return messagesOf(compilation.warnings);
    },
    watch(folder, built) {
      const report = (error, stats) => built(messagesOf(error ? [error] : stats.compilation.errors));
      const watching = webpack(webpackOptions(folder)).watch({}, report);
      return () => new Promise((resolve) => watching.close(resolve));
    },
  },
};

// A CommonJS project, with an import by alias and one with no extension.
const aliased = {
  type: "commonjs",
  compilerOptions: { paths: { "@/*": ["./src/*"] } },
  files: {
    ...fixture.idleAspect,
    "spare.ts": 'import { Component, ref } from "weftly"; @Component() export class Spare { bag = ref("bag"); }',
    "main.ts": fixture.sources["main.ts"].replace("./app.js", "./app").replace("./orders/", "@/orders/"),
  },
};

for (const [name, { build, watch }] of Object.entries(bundlers)) {
  describe(`the plugin for ${name}`, () => {
    it("bundles a shop that runs, with source maps to its own lines and a warning given once", async () => {
      const folder = shop(aliased);
      const warnings = await build(folder);
      expect(warnings.match(new RegExp(fixture.idleWarning, "g")), warnings).to.have.length(1);
      expect(warnings).to.not.include("never used");
      const output = succeeded(node(folder, "--enable-source-maps", bundle));
      expect(firstLine(output)).to.equal(fixture.receipt);
      fixture.expectStackInSources(output);
      expect(fs.readFileSync(path.join(folder, bundle), "utf8")).to.not.include(`${folder}/src`);
    });

    it("follows every kind of edit in watch mode", async () => {
      const folder = shop({ files: fixture.beanFile });
      await followEdits(
        folder,
        (built) => watch(folder, built),
        () => firstLine(node(folder, bundle).output),
      );
    });
  });
}

describe("a bundle", () => {
  it("runs when it is minified for ES2020 together with the runtime", async () => {
    const folder = shop({ compilerOptions: { target: "ES2020" } });
    await esbuild.build({ ...esbuildOptions(folder), external: [], minify: true, target: "es2020" });
    expect(fs.readFileSync(path.join(folder, bundle), "utf8")).to.not.include("class Checkout");
    expect(firstLine(succeeded(node(folder, bundle)))).to.equal(fixture.receipt);
  });

  it("is refused for a syntax error, for which the compiler would emit its best guess", async () => {
    const folder = shop({ files: { "extras/bag.ts": "export class Bag { name = ; }" } });
    const error = await bundlers.esbuild.build(folder).catch((reason) => reason);
    expect(error.errors).to.have.length(1);
    expect(error.message).to.include("src/extras/bag.ts(1,27): error TS1109");
  });

  it("names the fix when it was made without the plugin", async () => {
    const folder = shop();
    await esbuild.build({ ...esbuildOptions(folder), plugins: [], target: "es2022" });
    expect(failed(node(folder, bundle))).to.match(/NotTransformedError: .*weftly\/vite/);
    // Vite leaves standard decorators as they are, and then Node cannot parse the file.
    const experimental = shop({ compilerOptions: { experimentalDecorators: true } });
    await vite.build({ ...viteOptions(experimental), plugins: [] });
    expect(failed(node(experimental, bundle))).to.match(/NotTransformedError: .*weftly\/vite/);
  });
});
