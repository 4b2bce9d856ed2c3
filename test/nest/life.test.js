import { spawnSync } from "node:child_process";
import { expect } from "chai";
import { forEachNest, rejectionOf, TRACING } from "./support.js";

const LIFE = `
  @Application() export class Root {}
  @Component() export class Pool {
    @weftly.PostConstruct() open() { log.push("bean ready"); }
    @weftly.PreDestroy() close() { log.push("bean destroyed"); }
  }
  @Component() export class Poller implements weftly.SmartLifecycle {
    start() { log.push("started"); }
    stop() { log.push("stopped"); }
  }
  @Injectable() export class Orders {
    constructor(readonly pool: Pool) {}
    onModuleInit() { log.push("onModuleInit"); }
    onApplicationBootstrap() { log.push("onApplicationBootstrap"); }
    onModuleDestroy() { log.push("onModuleDestroy"); }
    @weftly.PreDestroy() end() { log.push("provider destroyed"); }
  }
  @Module({ imports: [WeftlyModule.forRoot(Root)], providers: [Orders] }) export class AppModule {}`;
const STARTING = ["bean ready", "onModuleInit", "started", "onApplicationBootstrap"];
const CLOSING = ["onModuleDestroy", "stopped", "provider destroyed", "bean destroyed"];

forEachNest("The life of a context inside Nest", ({ load }) => {
  it("starts and closes with the application", async () => {
    const app = await load(LIFE);
    const running = await app.start();
    expect(app.log.splice(0)).to.deep.equal(STARTING);
    await running.close();
    expect(app.log.splice(0)).to.deep.equal(CLOSING);

    const compiled = await app.Test.createTestingModule({ imports: [app.AppModule] }).compile();
    await compiled.close();
    expect(app.log.filter((line) => line !== "onModuleDestroy")).to.deep.equal([STARTING[0], ...CLOSING.slice(2)]);
  });

  it("closes on a signal, through Nest's shutdown hooks", async () => {
    const main = `
      import fs from "node:fs";
      import { AppModule, log, NestFactory } from "./app.js";
      log.push = (line) => fs.writeSync(1, line + "\\n");
      void NestFactory.createApplicationContext(AppModule, { logger: false }).then((app) => {
        app.enableShutdownHooks();
        setInterval(() => {}, 1000);
        process.kill(process.pid, "SIGTERM");
      });`;
    const { folder } = await load(LIFE, { "main.ts": main });
    const { stdout } = spawnSync(process.execPath, ["dist/main.js"], {
      cwd: folder,
      encoding: "utf8",
      timeout: 60_000,
    });
    expect(stdout.trim().split("\n")).to.deep.equal([...STARTING, ...CLOSING]);
  });

  it("fails Nest's start with the context's error, and destroys what was made", async () => {
    const app = await load(`${LIFE}
      @Component() export class Broken { constructor(_: Pool) { throw new Error("no licence"); } }`);
    expect((await rejectionOf(app.start())).message).to.match(/Cannot create bean 'broken'.*no licence/);
    expect(app.log).to.deep.equal(["bean ready", "bean destroyed"]);
  });

  it("takes its options from other providers", async () => {
    const app = await load(`${TRACING}
      @Application() export class Root {}
      @Component() @weftly.Profile("eu") export class Vat { @weftly.Value("\${rate}") rate!: number; }
      @Injectable() export class Settings {
        doRead() {}
        async createWeftlyOptions() { return { profiles: ["eu"], properties: { rate: 21 } }; }
      }
      @Injectable() export class Greedy { constructor(readonly tracing: Tracing) {} }
      @Module({ providers: [Settings, Greedy], exports: [Settings, Greedy] }) export class SettingsModule {}
      const imports = [SettingsModule];
      const useFactory = (settings: Settings) => settings.createWeftlyOptions();
      @Module({ imports: [WeftlyModule.forRootAsync(Root, { imports, useFactory, inject: [Settings] })] }) export class A {}
      @Module({ imports: [WeftlyModule.forRootAsync(Root, { imports, useExisting: Settings })] }) export class B {}
      @Module({ imports: [WeftlyModule.forRootAsync(Root, { useClass: Settings })] }) export class C {}
      @Module({ imports: [WeftlyModule.forRootAsync(Root, { imports, useFactory, inject: [Settings, Greedy] })] })
      export class Circular {}`);
    for (const module of [app.A, app.B, app.C]) {
      const running = await app.start(module);
      expect(running.get(app.Vat).rate).to.equal(21);
      running.get(app.Settings).doRead();
      expect(app.log.splice(0)).to.deep.equal(["advice doRead"]);
    }
    expect((await rejectionOf(app.start(app.Circular))).message).to.include("need Greedy of SettingsModule");
    expect(() => app.WeftlyModule.forRootAsync(app.Root, {})).to.throw("exactly one of");
  });

  it("refuses a root that the build did not know to be inside Nest", async () => {
    const app = await load(`
      @Application() export class Root {}
      const setUp = (root: typeof Root) => WeftlyModule.forRoot(root);
      @Module({ imports: [setUp(Root)] }) export class AppModule {}
      @Module({ imports: [setUp(class Other {})] }) export class Untransformed {}`);
    expect((await rejectionOf(app.start())).message).to.include("WeftlyModule.forRoot(Root)");
    expect((await rejectionOf(app.start(app.Untransformed))).message).to.include("npx weftly init");
  });
});
