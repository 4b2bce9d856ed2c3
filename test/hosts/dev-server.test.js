import path from "node:path";
import { Writable } from "node:stream";
import { expect } from "chai";
import { chromium } from "playwright-core";
import { createServer } from "vite";
import { createVitest } from "vitest/node";
import weftly from "weftly/vite";
import { repository, writeFiles } from "../support/project.js";
import { followEdits } from "./support/follow-edits.js";
import { onPath, skip } from "./support/processes.js";
import { beanFile, edits, shop, tsconfig } from "./support/shop.js";

describe("Vite's dev server", () => {
  it("runs the shop in Chromium, and reloads it after every kind of edit", async function () {
    const executablePath = onPath("chromium", "chromium-browser", "google-chrome");
    if (!executablePath) skip(this, "there is no chromium on PATH.");
    // Laid out as Vite's own templates are.
    const folder = shop();
    writeFiles(folder, {
      "index.html": '<script type="module" src="/src/main.ts"></script>',
      "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "tsconfig.app.json" }] }),
      "tsconfig.app.json": tsconfig({ module: "ESNext", moduleResolution: "bundler", verbatimModuleSyntax: true }),
    });
    let printed;
    const start = async (built) => {
      const server = await createServer({
        root: folder,
        configFile: false,
        logLevel: "silent",
        cacheDir: path.join(folder, ".vite"),
        plugins: [weftly()],
        server: { host: "127.0.0.1", port: 0, fs: { allow: [folder, repository] } },
      });
      await server.listen();
      const args = ["--disable-background-networking", "--disable-component-update", "--disable-sync"];
      const browser = await chromium.launch({ executablePath, args });
      const page = await browser.newPage();
      page.on("console", (message) => {
        if (/^\[?book /.test(message.text())) built("", (printed = message.text()));
      });
      page.on("pageerror", (error) => built(`error: ${error.stack}`));
      page.on("websocket", (socket) =>
        socket.on("framereceived", ({ payload }) => JSON.parse(payload).err && built(JSON.parse(payload).err.message)),
      );
      await page.goto(server.resolvedUrls.local[0]);
      return async () => {
        await browser.close();
        await server.close();
      };
    };
    // Bean files need Node.
    const steps = edits
      .filter(({ files }) => !files["beans.xml"])
      .map((step) => ({ ...step, prints: step.prints.replace(/ (red|blue)/, "") }));
    const gateway = { "payments/card-gateway.ts": null };
    steps.push({ what: "a missing bean", files: gateway, fails: /checkout\.ts\(9,\d+\): error TS770/ });
    await followEdits(folder, start, () => printed, steps);
  });
});

describe("Vitest", () => {
  it("runs a test that the tsconfig leaves out, and again when a file that it never imports changes", async () => {
    const folder = shop({ files: beanFile });
    writeFiles(folder, {
      "test/shop.test.ts": `import { test } from "vitest";
        import { createContext } from "weftly";
        import { Shop } from "../src/app.js";
        import { Checkout } from "../src/orders/checkout.js";
        test("the receipt", async ({ task }) => {
          Object.assign(task.meta, { receipt: (await createContext(Shop)).getBean(Checkout).place("book") });
        });`,
    });
    let printed;
    const start = async (built) => {
      const onTestRunEnd = ([module]) => {
        const [test] = module?.children.allTests() ?? [];
        const errors = [...(module?.errors() ?? []), ...(test?.result().errors ?? [])];
        printed = test?.meta().receipt;
        built(errors.map(({ message }) => `error: ${message}`).join("\n"));
      };
      const quiet = new Writable({ write: (_chunk, _encoding, done) => done() });
      const vitest = await createVitest(
        "test",
        { root: folder, config: false, watch: true, pool: "threads", reporters: [{ onTestRunEnd }] },
        { plugins: [weftly()], cacheDir: path.join(folder, ".vite") },
        { stdout: quiet, stderr: quiet },
      );
      await vitest.start();
      return () => vitest.close();
    };
    const steps = [
      edits[0],
      { ...edits[2], prints: "[book card bag blue closed]" },
      { ...edits[4], prints: "[book card bag bow blue closed]" },
    ];
    await followEdits(folder, start, () => printed, steps);
    expect(printed).to.equal(steps[2].prints);
  });
});
