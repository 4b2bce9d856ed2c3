import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect } from "chai";
import { build } from "esbuild";
import weftly from "weftly/esbuild";
import weftlyForWebpack from "weftly/webpack";
import webpack from "webpack";
import { writeFiles } from "../support/project.js";
import { filesOf } from "./support/docs.js";
import { node, run, succeeded } from "./support/processes.js";
import { beanFile, shop } from "./support/shop.js";

const files = {
  ...beanFile,
  "app.ts": `import { Application, ImportResource, PropertySource, Value } from "weftly";
    import type { ResourceLoader } from "weftly/config";
    @Application() @ImportResource("beans.xml") @PropertySource("optional:classpath:application.yaml")
    export class Shop {
      @Value("\${greeting:default}") greeting!: string;
      constructor(readonly resources: ResourceLoader) {}
    }`,
  "beans.xml": beanFile["beans.xml"]
    .replace("<beans ", '<beans xmlns:context="http://www.springframework.org/schema/context" ')
    .replace("<bean ", '<context:property-placeholder location="classpath:till.properties"/><bean '),
  "till.properties": "till=open",
  "application.yaml": "greeting: grüß dich",
  "application-night.yaml": "greeting: good night",
  "texts/terms/2026.yaml": "terms",
  "main.ts": `import { createContext } from "weftly";
    import { Shop } from "./app.js";
    import { Checkout } from "./orders/checkout.js";
    void createContext(Shop).then(async (context) => {
      const { greeting, resources } = context.getBean(Shop);
      const texts = await Promise.all((await resources.getResources("classpath:texts/**/*.yaml")).map((each) => each.text()));
      console.log(greeting, texts.join(), context.getBean(Checkout).place("book"));
    });`,
};

describe("a bundle, away from its project", () => {
  let server;
  beforeEach(() => (server = fs.mkdtempSync(path.join(os.tmpdir(), "weftly-server-"))));
  afterEach(() => fs.rmSync(server, { recursive: true }));

  /** Like a serverless platform, it loads the bundle from a script that lies elsewhere. */
  function deploy(folder, bundle) {
    fs.cpSync(path.join(folder, "dist", bundle), path.join(server, "app", bundle));
    fs.rmSync(folder, { recursive: true });
    writeFiles(server, { "platform/run.cjs": `import("../app/${bundle}");` });
    return (env) => succeeded(run(process.execPath, ["platform/run.cjs"], server, env)).trim();
  }

  for (const [format, bundle] of [
    ["esm", "app.mjs"],
    ["cjs", "app.cjs"],
  ]) {
    it(`runs alone as ${format} when it is made as the docs say, and prefers settings beside it`, () => {
      const folder = shop({ files });
      writeFiles(folder, filesOf("docs/deploying.md"));
      expect(succeeded(node(folder, "bundle.mjs", format))).to.equal("");
      const prints = deploy(folder, bundle);
      expect(prints()).to.equal("grüß dich terms [book card bag red closed]");
      expect(prints({ WEFTLY_PROFILES_ACTIVE: "night" })).to.match(/^good night/);
      writeFiles(server, { "app/application.yaml": "greeting: beside" });
      expect(prints()).to.match(/^beside terms/);
    });
  }

  it("finds the settings beside it when webpack has made it", async () => {
    const folder = shop({ files });
    const output = { path: path.join(folder, "dist"), filename: "app.cjs", asyncChunks: false };
    const options = { context: folder, mode: "none", target: "node", entry: "./src/main.ts", output };
    const stats = await new Promise((resolve) =>
      webpack({ ...options, plugins: [weftlyForWebpack()] }, (_, done) => resolve(done)),
    );
    expect(stats.compilation.errors).to.deep.equal([]);
    const prints = deploy(folder, "app.cjs");
    writeFiles(server, { "app/application.yaml": "greeting: beside", "app/till.properties": "" });
    expect(prints()).to.match(/^beside/);
  });

  it("is refused where embedded files would not be found", async () => {
    const folder = shop({ files });
    const failure = (embed, options) =>
      build({
        absWorkingDir: folder,
        entryPoints: ["src/application.yaml"],
        loader: { ".yaml": "text" },
        bundle: true,
        write: false,
        logLevel: "silent",
        plugins: [weftly({ embed })],
        ...options,
      }).catch(({ message }) => message);
    expect(await failure(["*.yml"])).to.include(`The globs in 'embed' must match files below the source root`);
    expect(await failure(["../*.json"])).to.include("must match files below the source root");
    expect(await failure("*.yaml")).to.include("Give it a list of globs");
    expect(await failure(["*.yaml"], { packages: "external" })).to.include("needs weftly inside the bundle");
  });
});
