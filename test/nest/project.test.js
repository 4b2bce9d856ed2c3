// A project from the real `nest new`, taken through the steps of docs/nest.md.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { promisify, stripVTControlCharacters } from "node:util";
import { expect } from "chai";
import pg from "pg";
import { orSkip, startPostgres } from "../support/databases.js";
import { repository, temporaryFolder, writeFiles } from "../support/project.js";
import { assertToolsInstalled, copyWeftly, toolsFolder } from "./support.js";

/** The files that the guide gives, by the name in their first line. */
function filesOfGuide() {
  const guide = fs.readFileSync(path.join(repository, "docs/nest.md"), "utf8");
  const [steps] = guide.split("\n## What ");
  return Object.fromEntries(
    [...steps.matchAll(/```ts experimental\n(\/\/ (src\/\S+)\n[^]*?)```/g)].map(([, code, name]) => [name, code]),
  );
}

describe("A project from nest new", function () {
  this.timeout(600_000);
  let folder, server, pool, env, printedByInit;
  const run = async (program, ...args) => {
    const { stdout, stderr } = await promisify(execFile)(program, args, { cwd: folder, env }).catch((error) => {
      throw new Error(error.message + error.stdout);
    });
    return stdout + stderr;
  };
  const weftly = (...args) => run(process.execPath, "node_modules/weftly/" + binOfWeftly, ...args);
  const binOfWeftly = JSON.parse(fs.readFileSync(path.join(repository, "package.json"), "utf8")).bin.weftly;
  const read = (name) => fs.readFileSync(path.join(folder, name), "utf8");

  before(async function () {
    await orSkip(this, assertToolsInstalled);
    server = await orSkip(this, startPostgres);
    pool = new pg.Pool(server.config);
    await pool.query("CREATE TABLE orders (item text)");
    env = { ...process.env, DATABASE_URL: server.url, PORT: "0" };
    folder = temporaryFolder();
    fs.symlinkSync(toolsFolder, path.join(folder, "node_modules"), "junction");
    const nest = path.join(toolsFolder, "@nestjs/cli/bin/nest.js");
    await run(process.execPath, nest, "new", "shop", "--skip-install", "--skip-git", "--package-manager", "npm");
    folder = path.join(folder, "shop");
    // The compiler is a copy, as it gets patched.
    const modules = path.join(folder, "node_modules");
    fs.cpSync(path.join(toolsFolder, "typescript"), path.join(modules, "typescript"), { recursive: true });
    fs.cpSync(path.join(toolsFolder, "ts-patch"), path.join(modules, "ts-patch"), { recursive: true });
    copyWeftly(modules);
    printedByInit = await weftly("init");
  });
  after(async () => {
    await pool?.end();
    await server?.stop();
  });

  it("is set up by weftly init, which then has nothing to add", async () => {
    expect(JSON.parse(read("package.json")).scripts).to.include({
      build: "ts-patch install -s && nest build",
      "start:dev": "ts-patch install -s && nest start --watch",
    });
    expect(printedByInit).to.include("WeftlyModule.forRoot").and.not.to.include("ts-node");
    const config = read("nest-cli.json");
    writeFiles(folder, { "nest-cli.json": JSON.stringify({ compilerOptions: { builder: "swc" } }) });
    const again = await weftly("init");
    writeFiles(folder, { "nest-cli.json": config });
    expect(again).to.include("Already set up").and.to.include("nest-cli.json selects the swc builder");
  });

  it("rolls back a failing request under nest start --watch, and takes up a changed pointcut", async () => {
    const module = read("src/app.module.ts").replace("imports: []", "imports: [OrdersModule]");
    const withOrders = `import { OrdersModule } from "./orders.module";\n${module}`;
    writeFiles(folder, { ...filesOfGuide(), "src/app.module.ts": withOrders });
    const main = read("src/main.ts");
    writeFiles(folder, {
      "src/main.ts": main.replace(
        /await app\.listen.*/,
        "await app.listen(0, '127.0.0.1'); console.log('at', await app.getUrl());",
      ),
    });
    const child = spawn("npm", ["run", "start:dev"], { cwd: folder, env, detached: true });
    const ended = once(child, "exit");
    let output = "";
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (text) => (output += stripVTControlCharacters(String(text))));
    const printed = async (pattern) => {
      while (!pattern.test(output)) {
        if (child.exitCode !== null || /Found [1-9]|ERROR|Error:/.test(output.replace(/.*Conflict.*/g, "")))
          throw new Error(output);
        await new Promise((resolve) => setTimeout(resolve, 50));
      }
      const found = pattern.exec(output);
      output = output.slice(found.index + found[0].length);
      return found;
    };
    try {
      const [, url] = await printed(/^at (\S+)\n/m);
      const order = async (item) => (await fetch(`${url}/orders/${item}`, { method: "POST" })).status;
      expect([await order("book"), await order("unicorn")]).to.deep.equal([201, 409]);
      expect((await pool.query("SELECT item FROM orders")).rows).to.deep.equal([{ item: "book" }]);
      await printed(/calling place/);

      writeFiles(folder, { "src/tracing.ts": read("src/tracing.ts").replace("OrdersService.*", "*Service.*") });
      const [, restarted] = await printed(/^at (\S+)\n/m);
      expect(await (await fetch(restarted)).text()).to.equal("Hello World!");
      await printed(/calling getHello/);
    } finally {
      if (child.exitCode === null) process.kill(-child.pid, "SIGKILL");
      await ended;
      writeFiles(folder, { "src/main.ts": main });
    }
  });

  it("builds with nest build, and passes its own Jest tests unchanged", async () => {
    await run("npx", "--no-install", "nest", "build");
    expect(read("dist/orders.service.js")).not.to.include("Transactional)(");
    expect(await run("npm", "test")).to.match(/Tests: +1 passed/);
    expect(await run("npm", "run", "test:e2e")).to.match(/Tests: +1 passed/);
    expect(await weftly("explain", "OrdersService.place")).to.match(/Tracing\.trace[^]*transaction/i);
  });
});
