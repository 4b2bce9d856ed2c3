// The same TypeScript test, run from source by each runner. The bank's own tests cover `node --test`.
import { execFile } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";
import { expect } from "chai";
import { fixture, repository, temporaryFolder, writeFiles } from "../support/project.js";

const test = (imports) => `
import assert from "node:assert/strict";
${imports}
import { createTestContext, fake } from "weftly/testing";
import { Checkout, OrderService, Shop, Tracing, type Mailer, type Order } from "../src/shop/app.js";

it("fakes an interface", async () => {
  await using context = await createTestContext(Shop, {
    only: OrderService,
    fakes: [fake<Mailer>({ send: (text) => "fake " + text })],
    withoutAspects: [Tracing],
  });
  assert.equal(context.getBean(OrderService).place(), "[fake real]");
  await context.getBean(OrderService).announce();
  assert.deepEqual(context.eventsOf<Order>(), [{ item: "real" }]);
});

it("has a request, and nothing of the last test", async () => {
  await using context = await createTestContext(Shop);
  assert.equal(context.getBean(OrderService).place(), "[smtp real]");
  assert.equal(await context.withRequest({ url: "/a" }, () => context.getBean(Checkout).quote.request.url), "/a");
});
`;

async function run(files, ...args) {
  const cwd = temporaryFolder();
  const compilerOptions = {
    ...{ target: "ES2022", lib: ["ES2022", "ESNext.Disposable"], module: "NodeNext", types: [], strict: true },
    ...{ rootDir: "src", outDir: "dist", plugins: [{ transform: "weftly/transformer", transformProgram: true }] },
  };
  writeFiles(cwd, {
    "package.json": JSON.stringify({ name: "shop", type: "module" }),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    "src/shop/app.ts": fixture("testing/shop")["app.ts"],
    ...files,
  });
  return (await promisify(execFile)(process.execPath, args, { cwd, env: { ...process.env, NO_COLOR: "1" } })).stdout;
}

describe("weftly/testing under", () => {
  it("mocha", async () => {
    const mocha = path.join(repository, "node_modules/mocha/bin/mocha.js");
    const files = { "test/shop.test.ts": test("") };
    const args = ["-n", "import=weftly/register", "--timeout", "60000", "test/shop.test.ts"];
    expect(await run(files, mocha, ...args)).to.contain("2 passing");
  });

  it("Vitest", async () => {
    const files = {
      "test/shop.test.ts": test('import { it } from "vitest";'),
      "vitest.config.js": `import weftly from "weftly/vite";
        export default { plugins: [weftly()], cacheDir: ".cache", test: { testTimeout: 60_000 } };`,
    };
    const vitest = path.join(repository, "node_modules/vitest/vitest.mjs");
    expect(await run(files, vitest, "run")).to.match(/Tests\s+2 passed/);
  });
});
