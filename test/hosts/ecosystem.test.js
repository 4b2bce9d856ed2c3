// The hosts that are slowest to install, each set up as docs/setup.md says. Only `npm run test:hosts` runs these.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { writeFiles } from "../support/project.js";
import { filesOf } from "./support/docs.js";
import { emptyFolder, install, shell, tarball } from "./support/packed.js";
import { failed, newestNode, node, run, succeeded } from "./support/processes.js";
import * as fixture from "./support/shop.js";
import { bun, itInFullMatrix, pnpm, tool } from "./support/tools.js";

const { edit, edits, firstLine, receipt, shop, tsconfig } = fixture;
const configured = (name) => filesOf("docs/setup.md", name);

describe("other bundlers and runtimes, from the packed package", function () {
  this.timeout(900_000);
  let installed;
  const project = () =>
    (installed ??= install(
      tarball(),
      "typescript@6.0",
      "rolldown@1",
      "tsdown@0.23",
      "tsup@9",
      "deno@2",
      "jest@30",
      "@rspack/cli@2",
      "@rspack/core@2",
    ));

  for (const [name, args, output] of [
    ["rolldown", ["-c"], "dist/main.js"],
    ["tsdown", [], "dist/main.mjs"],
    ["tsup", [], "dist/main.js"],
    ["rspack", [], "dist/main.cjs"],
  ]) {
    itInFullMatrix(`bundles with ${name}`, function () {
      const folder = shop({ folder: project().newFolder() });
      writeFiles(folder, configured(`${name}.config.js`));
      // tsdown and tsup need a newer Node than Weftly does.
      succeeded(run(newestNode(this), [project().bin(name), ...args], folder));
      expect(firstLine(succeeded(node(folder, output)))).to.equal(receipt);
    });
  }

  itInFullMatrix("runs what weftly build wrote on Deno, with no permissions", () => {
    const folder = shop({ folder: project().newFolder() });
    succeeded(node(folder, project().bin("weftly"), "build"));
    const env = { DENO_NO_UPDATE_CHECK: "1", DENO_DIR: path.join(folder, ".deno") };
    expect(firstLine(succeeded(run(project().bin("deno"), ["run", "dist/main.js"], folder, env)))).to.equal(receipt);
  });

  itInFullMatrix("runs sources on Bun", function () {
    const folder = shop({ folder: project().newFolder() });
    writeFiles(folder, configured("bunfig.toml"));
    expect(firstLine(succeeded(run(bun(this), ["run", "src/main.ts"], folder)))).to.equal(receipt);
  });

  itInFullMatrix("runs Jest as weftly init sets it up", () => {
    const folder = shop({ folder: project().newFolder() });
    writeFiles(folder, {
      "package.json": JSON.stringify({ devDependencies: { jest: "30" } }),
      "test/shop.test.ts": `import { createContext } from "weftly";
        import { Shop } from "../src/app";
        import { Checkout } from "../src/orders/checkout";
        test("order", async () => expect((await createContext(Shop)).getBean(Checkout).place("book")).toBe("${receipt}"));`,
    });
    succeeded(node(folder, project().bin("weftly"), "init"));
    expect(succeeded(node(folder, project().bin("jest"), "--cacheDirectory=.jest"))).to.include("1 passed");
  });

  itInFullMatrix("builds a Next.js route with Turbopack, and again after an aspect changes", () => {
    const { folder, bin } = install(
      tarball(),
      "typescript@6.0",
      "next@16",
      "react@19",
      "react-dom@19",
      "@types/react@19",
      "@types/node@20",
    );
    shop({ folder, files: { "main.ts": null } });
    writeFiles(folder, {
      ...configured("next.config.js"),
      "tsconfig.json": tsconfig({
        module: "ESNext",
        moduleResolution: "bundler",
        rootDir: undefined,
        outDir: undefined,
        types: ["node"],
        noEmit: true,
      }),
      "src/app/receipt/route.ts": `import { createContext } from "weftly";
        import { Shop } from "../../app.js";
        import { Checkout } from "../../orders/checkout.js";
        export const dynamic = "force-static";
        export const GET = async () => new Response((await createContext(Shop)).getBean(Checkout).place("book"));`,
    });
    const config = JSON.parse(fs.readFileSync(path.join(folder, "tsconfig.json"), "utf8"));
    Object.assign(config.compilerOptions, {
      lib: ["ES2022", "ESNext.Disposable", "DOM"],
      plugins: [{ ...fixture.plugin, root: "src" }],
    });
    writeFiles(folder, { "tsconfig.json": JSON.stringify(config) });
    const built = () => {
      succeeded(run(process.execPath, [bin("next"), "build", "--turbopack"], folder, { NEXT_TELEMETRY_DISABLED: "1" }));
      return fs.readFileSync(path.join(folder, ".next/server/app/receipt.body"), "utf8");
    };
    expect(built()).to.equal(receipt);
    edit(folder, edits[1].files);
    expect(built()).to.equal("book [card] bag closed");
  });
});

describe("other package managers", function () {
  this.timeout(900_000);

  itInFullMatrix("builds, runs and tests a pnpm workspace whose application weaves its library", function () {
    const folder = emptyFolder();
    const weftly = `file:${tarball()}`;
    const manifest = (name, rest) =>
      JSON.stringify({ name, version: "1.0.0", type: "module", scripts: { build: "weftly build" }, ...rest });
    writeFiles(folder, {
      "package.json": JSON.stringify({ private: true }),
      "pnpm-workspace.yaml": "packages: [packages/*]\nstrictDepBuilds: false\n",
      "packages/payments/package.json": manifest("@shop/payments", {
        exports: "./dist/index.js",
        dependencies: { weftly },
      }),
      "packages/payments/tsconfig.json": tsconfig({ declaration: true }),
      "packages/payments/src/index.ts": `import { Component } from "weftly";
        export interface Gateway { charge(): string }
        @Component() export class CardGateway implements Gateway { charge(): string { return "card"; } }`,
      "packages/app/package.json": manifest("app", {
        dependencies: { weftly, "@shop/payments": "workspace:*" },
        devDependencies: { jest: "30", typescript: "7" },
        jest: { preset: "weftly", cacheDirectory: ".jest" },
      }),
      "packages/app/tsconfig.json": tsconfig(),
      "packages/app/src/app.ts": `import { CardGateway, type Gateway } from "@shop/payments";
        import { Application, Around, Aspect, createContext, Import, type ProceedingJoinPoint } from "weftly";
        @Aspect() export class Audit {
          @Around("execution(* charge())") record(call: ProceedingJoinPoint): unknown { return \`[\${call.proceed()}]\`; }
        }
        @Application() @Import(CardGateway) export class Shop { constructor(readonly gateway: Gateway) {} }
        export const charge = async (): Promise<string> => (await createContext(Shop)).getBean(Shop).gateway.charge();`,
      "packages/app/src/main.ts": `import { charge } from "./app.js";
        declare const console: { log(text: string): void };
        console.log(await charge());`,
      "packages/app/test/app.test.ts": `import { charge } from "../src/app.js";
        test("charges", async () => expect(await charge()).toBe("[card]"));`,
    });
    succeeded(run(pnpm(this), ["install", "--no-frozen-lockfile", "--ignore-scripts"], folder));
    succeeded(run(pnpm(this), ["-r", "run", "build"], folder));
    const app = path.join(folder, "packages/app");
    expect(succeeded(node(app, "dist/main.js"))).to.equal("[card]\n");
    expect(succeeded(node(app, "--import", "weftly/register", "src/main.ts"))).to.equal("[card]\n");
    expect(succeeded(node(app, "node_modules/jest/bin/jest.js"))).to.include("1 passed");
  });

  itInFullMatrix("says what to do under Yarn Plug'n'Play on TypeScript 7, and that works", function () {
    const folder = shop({ folder: emptyFolder() });
    const registry = succeeded(shell(folder, "npm config get registry")).trim();
    const env = {
      YARN_NPM_REGISTRY_SERVER: registry,
      YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
      YARN_ENABLE_TELEMETRY: "0",
      YARN_ENABLE_IMMUTABLE_INSTALLS: "false",
    };
    const yarn = (...args) =>
      run(process.execPath, [tool(this, "@yarnpkg/cli-dist/bin/yarn.js"), ...args], folder, env);
    succeeded(yarn("add", `weftly@file:${tarball()}`, "typescript@7"));
    const advice = /error TS77710: .*\n.*"yarn add -D typescript@6.0"/;
    expect(failed(yarn("weftly", "build", "--noCheck"))).to.match(advice);
    expect(failed(yarn("node", "--import", "weftly/register", "src/main.ts"))).to.match(advice);
    succeeded(yarn("add", "typescript@6.0"));
    succeeded(yarn("weftly", "build"));
    expect(firstLine(succeeded(yarn("node", "dist/main.js")))).to.equal(receipt);
  });
});
