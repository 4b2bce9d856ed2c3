import { execFileSync, spawn } from "node:child_process";
import { createRequire } from "node:module";
import path from "node:path";
import { expect } from "chai";
import { build, writeFiles } from "../support/project.js";
import { beans } from "./routes.js";

const tspc = path.join(path.dirname(createRequire(import.meta.url).resolve("ts-patch")), "bin/tspc.js");
const greeter = (id, word) => beans(`<bean id="${id}" class="Greeter" p:word="${word}"/>`);

describe("bean files under tspc --watch", () => {
  let folder, watcher;
  let output = "";

  /** Saves files, and gives what the compiler says of the build that follows. */
  async function rebuilt(files) {
    output = "";
    writeFiles(path.join(folder, "src"), files);
    while (!/Found \d+ errors?/.test(output)) {
      if (watcher.exitCode !== null) throw new Error(output);
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
    return output;
  }
  const run = () => execFileSync(process.execPath, [path.join(folder, "dist/main.js")], { encoding: "utf8" }).trim();

  before(() => {
    ({ folder } = build({
      "beans.xml": beans('<import resource="parts/*.xml"/>'),
      "parts/a.xml": greeter("a", "one"),
      "app.ts": `import { Application, ImportResource } from "weftly";
        export class Greeter { word = ""; }
        @Application() @ImportResource("./beans.xml") export class App {}`,
      "main.ts": `import { createContext } from "weftly";
        import { App, Greeter } from "./app.js";
        declare const console: { log(text: string): void };
        console.log([...(await createContext(App)).getBeansOfType(Greeter).values()].map(({ word }) => word).join());`,
    }));
    watcher = spawn(process.execPath, [tspc, "--watch", "--pretty", "false"], { cwd: folder });
    for (const stream of [watcher.stdout, watcher.stderr]) stream.on("data", (text) => (output += text));
  });
  after(() => watcher.kill());

  it("rebuilds when an imported file is edited, broken, mended or added", async function () {
    this.timeout(120_000);
    expect(await rebuilt({})).to.include("Found 0 errors");
    expect(await rebuilt({ "parts/a.xml": greeter("a", "two") })).to.include("Found 0 errors");
    expect(run()).to.equal("two");
    const broken = await rebuilt({ "parts/a.xml": greeter("a", "two").replace("p:word", "p:wrod") });
    expect(broken).to.include("src/parts/a.xml(2,30): error TS77511: Greeter has no property 'wrod'.");
    expect(await rebuilt({ "parts/a.xml": greeter("a", "three") })).to.include("Found 0 errors");
    await rebuilt({ "parts/b.xml": greeter("b", "four") });
    expect(run()).to.equal("three,four");
  });
});
