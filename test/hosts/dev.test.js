import { expect } from "chai";
import { writeFiles } from "../support/project.js";
import { failed, newestNode, node, start, weftly } from "./support/processes.js";
import * as fixture from "./support/shop.js";
import { itInFullMatrix } from "./support/tools.js";

const { beanFile, edit, edits, shop, sources } = fixture;

/** A program that stays up, and never closes its context itself. */
const server = {
  ...beanFile,
  "app.ts": `import { Application, ImportResource, PreDestroy, PropertySource, Value } from "weftly";
    declare const console: { log(text: string): void };
    @Application() @ImportResource("beans.xml") @PropertySource("optional:file:config/shop.properties")
    export class Shop {
      @Value("\${name:nameless}") name!: string;
      @PreDestroy() async close(): Promise<void> { await null; console.log("Closed " + this.name); }
    }`,
  "main.ts": `import { createContext } from "weftly";
    import { Shop } from "./app.js";
    import { Checkout } from "./orders/checkout.js";
    void createContext(Shop).then((context) => {
      console.log(\`Up \${context.getBean(Shop).name} \${process.argv.slice(2)}: \${context.getBean(Checkout).place("book")}.\`);
      setInterval(() => {}, 1000);
    });`,
};

const up = (receipt) => new RegExp(`Up .*: ${receipt.replace(/[[\]]/g, "\\$&")}\\.`);

describe("weftly dev", () => {
  it("restarts after every kind of edit, closes the old context first, and recovers from errors", async function () {
    this.timeout(300_000);
    const folder = shop({ files: server });
    const dev = start(process.execPath, [weftly, "dev", "src/main.ts", "--", "--loud"], folder);
    try {
      expect(await dev.until(up(edits[0].prints))).to.include("Up nameless --loud");
      writeFiles(folder, { "config/shop.properties": "name=Corner" });
      expect(await dev.until(/Up Corner/)).to.match(/Restarting.\nClosed nameless\nUp Corner/);
      for (const { files, prints, fails } of edits.slice(1)) {
        edit(folder, files);
        await dev.until(fails ?? up(prints));
      }
      edit(folder, { "main.ts": 'throw new Error("Bad start");' });
      expect(await dev.until(/ended with status 1/)).to.match(/Bad start\n.*src.main\.ts:1/);
      edit(folder, { "main.ts": null });
      await dev.until(/There is no .*main\.ts/);
      edit(folder, { "main.ts": server["main.ts"] });
      await dev.until(/Up Corner/);
      dev.child.kill("SIGTERM");
      await dev.until(/Closed Corner/);
      expect(await dev.ended).to.deep.equal([0, null]);
    } finally {
      await dev.stop();
    }
  });

  it("starts with a project that does not build, and lets a CommonJS program's own handler stop it", async () => {
    const main = `${server["main.ts"]} process.once("SIGTERM", () => { console.log("Own handler"); process.exit(); });`;
    const folder = shop({ type: "commonjs", files: { ...server, "main.ts": main, ...fixture.withoutGateway } });
    const dev = start(process.execPath, [weftly, "dev", "src/main.ts"], folder);
    try {
      expect(await dev.until(/Waiting for changes/)).to.match(fixture.missingGateway);
      edit(folder, { "payments/card-gateway.ts": sources["payments/card-gateway.ts"] });
      await dev.until(up(edits[0].prints));
      edit(folder, edits[1].files);
      expect(await dev.until(up(edits[1].prints))).to.include("Own handler");
    } finally {
      await dev.stop();
    }
  });

  it("says so when the entry is absent or is no source", () => {
    const folder = shop();
    expect(failed(node(folder, weftly, "dev", "src/mian.ts"))).to.match(/^There is no .*mian\.ts\.\n$/);
    expect(failed(node(folder, weftly, "dev", "dist/main.js"))).to.include("is not a TypeScript source");
  });
});

describe("node --watch with weftly/register", () => {
  async function followsEdits(executable) {
    const folder = shop({ files: { ...server, ...fixture.withoutGateway } });
    const watcher = start(executable, ["--watch", "--import", "weftly/register", "src/main.ts"], folder);
    try {
      expect(await watcher.until(/Failed running/)).to.match(fixture.missingGateway);
      edit(folder, { "payments/card-gateway.ts": sources["payments/card-gateway.ts"] });
      await watcher.until(up(edits[0].prints));
      edit(folder, { "extras/bow.ts": edits[4].files["gifts/bow.ts"] });
      await watcher.until(up("[book card bag bow red closed]"));
    } finally {
      await watcher.stop();
    }
  }

  it("recovers from a wiring error, and notices a new component", () => followsEdits(process.execPath));

  itInFullMatrix("does so on the newest LTS of Node", function () {
    return followsEdits(newestNode(this));
  });
});
