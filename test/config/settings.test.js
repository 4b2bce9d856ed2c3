import { expect } from "chai";
import { createContext } from "../../dist/runtime/index.js";
import { buildLibrary, NAME, withInstalled } from "../libraries/billing.js";
import { build, expectFindings, fixture } from "../support/project.js";

const failure = (promise) =>
  promise.then(
    () => expect.fail("It started."),
    (error) => error,
  );

/** Starts a root away from this process's arguments and variables, and keeps its warnings. */
async function start(root, options) {
  const { warn } = console;
  const warnings = [];
  console.warn = (text) => warnings.push(text);
  try {
    return { context: await createContext(root, { args: [], env: {}, ...options }), warnings };
  } finally {
    console.warn = warn;
  }
}

describe("settings", () => {
  let project;
  const root = async (name) => (await project.load(`${name}.ts`)).App;
  const bean = async (file, name, options) => (await start(await root(file), options)).context.getBean(name);

  before(() => {
    project = build(fixture("config/settings"), { node: true });
  });

  describe("@Value and Configured<>", () => {
    it("convert to the declared type, with defaults", async () => {
      const server = await bean("values", "server", {
        env: { SERVER_NAME: "shop", SERVER_PORT: "81" },
        args: ["--server.debug=false"],
      });
      expect({ ...server }).to.deep.equal({
        port: 81,
        retries: 3,
        banner: "shop:81 ${literal}",
        debug: false,
        timeout: 9e4,
        level: 1,
        mode: "auto",
        hosts: ["a", "b"],
        zip: "007",
        optional: undefined,
        limits: undefined,
        ratio: 0.5,
        id: 9007199254740993n,
      });
      expect(server.secret()).to.equal("hidden");
    });

    it("read lists and objects from keys below", async () => {
      const properties = {
        server: { name: "x", hosts: ["c,d", "e"], limits: { max: 2 }, level: "high", mode: 4, retries: 9 },
      };
      expect(await bean("values", "server", { properties })).to.deep.include({
        hosts: ["c,d", "e"],
        limits: { max: 2 },
        level: 2,
        mode: 4,
        retries: 9,
      });
    });

    it("report every problem at once, before any bean is made, for lazy beans too", async () => {
      const { App, made } = await project.load("values.ts");
      made.length = 0;
      const { name, message } = await failure(
        start(App, { env: { SERVER_PORT: "12abc", LATE: "" }, args: ["--server.optional=${gone}"] }),
      );
      expect(name).to.equal("ConfigurationError");
      expect(message).to.contain("4 settings are wrong or missing");
      expect(message).to.contain(
        "server.port (environment variable SERVER_PORT) is not valid: expected a number\n    Needed by server (src/values.ts:",
      );
      expect(message).to.contain("server.name is not set (as a variable, SERVER_NAME): expected a string");
      expect(message).to.contain("late (environment variable LATE) is empty: expected a number");
      expect(message).to.contain("server.optional (command line): Property is not set: server.optional → gone");
      expect(made).to.deep.equal([]);
    });

    it("work on parameters under experimental decorators, in CommonJS", async () => {
      const source = `import { Application, Bean, Value } from "weftly";
        @Application() export class App {
          constructor(@Value("\${a:1}") readonly a: number) {}
          @Bean() twice(@Value("\${a:1}") a: number): number[] { return [a, a]; }
        }`;
      const { App } = await build({ "app.ts": source }, { decorators: "experimental", module: "cjs" }).load();
      const { context } = await start(App, { properties: { a: 2 } });
      expect([context.getBean("app").a, context.getBean("twice")]).to.deep.equal([2, [2, 2]]);
    });

    it("do not load weftly/config", () => {
      for (const file of ["values.ts", "typed.ts", "converters.ts"])
        expect(project.emitted(file)).not.to.contain("weftly/config");
    });
  });

  describe("@ConfigurationProperties", () => {
    const least = { "db.url": "postgres://db.example/shop", "db.pool.name": "main", "mail.host": "smtp.example" };
    const database = (properties, env) =>
      bean("typed", "database", { properties: { ...least, ...properties }, env: env ?? {} });

    it("keeps defaults, and is filled before init callbacks", async () => {
      const db = await database();
      expect(JSON.parse(JSON.stringify(db))).to.deep.equal({
        schema: "public",
        url: "postgres://db.example/shop",
        mode: "primary",
        owner: null,
        pool: { name: "main", size: 10 },
        retry: { times: 3, pause: 100 },
        replicas: [],
        labels: { team: "core" },
        shards: {},
        ssl: false,
        seen: "db.example",
      });
      expect(db.url).to.be.instanceOf(URL);
      expect(db.pool.describe()).to.equal("main:10");
    });

    it("binds nested objects, arrays, records, maps, tuples and types that contain themselves", async () => {
      const db = await database({
        db: {
          schema: "s",
          mode: "READ_ONLY",
          retry: { pause: "2s" },
          ssl: { ca: "pem" },
          range: "1,a",
          password: "x",
          replicas: [{ host: "a" }, { host: "b", port: 1 }],
          labels: { "app.example/name": "shop" },
          shards: { 7: { host: "c" } },
          tree: { name: "r", children: [{ name: "l" }] },
          extra: { a: ["1"] },
        },
      });
      expect(db).to.deep.include({
        schema: "s",
        mode: "read-only",
        retry: { times: 3, pause: 2000 },
        ssl: { ca: "pem" },
        range: [1, "a"],
        replicas: [{ host: "a" }, { host: "b", port: 1 }],
        labels: { team: "core", "app.example/name": "shop" },
        shards: new Map([[7, { host: "c" }]]),
        tree: { name: "r", children: [{ name: "l" }] },
        extra: { a: ["1"] },
      });
      expect((await database()).retry.pause).to.equal(100);
    });

    it("binds from variables, merging records and replacing lists", async () => {
      const { App } = await project.load("typed.ts");
      const env = {
        DB_POOL_SIZE: "4",
        DB_REPLICAS_0_HOST: "z",
        DB_LABELS_COST_CENTRE: "variable",
        DB_LABELS_NEW: "n",
        DB_SHARDS_1_HOST: "h",
      };
      const { context: parent } = await start(App, { env, properties: least });
      parent.environment.addPropertySource({
        name: "file",
        order: 500,
        properties: { db: { replicas: [{ host: "a" }, { host: "b" }], labels: { costCentre: "file", kept: "k" } } },
      });
      const db = (await createContext(App, { parent })).getBean("database");
      expect(db.pool.size).to.equal(4);
      expect(db).to.deep.include({
        replicas: [{ host: "z" }],
        labels: { team: "core", costCentre: "variable", kept: "k", new: "n" },
        shards: new Map([[1, { host: "h" }]]),
      });
    });

    it("binds a constructor beside its beans, and the result of a @Bean method", async () => {
      const { context } = await start(await root("typed"), { properties: { ...least, "client.timeout": "1s" } });
      expect({ ...context.getBean("mail") }).to.deep.equal({
        host: "smtp.example",
        database: context.getBean("database"),
        port: 25,
      });
      expect(context.getBean("client")).to.include({ timeout: 1000, name: "default" });
    });

    it("reports all that is wrong or missing, and no value", async () => {
      const properties = {
        db: {
          url: "hunter2",
          mode: "hunter2",
          "replicas[1].host": "a",
          ssl: { key: "x" },
          shards: { x: { host: "h" } },
          retry: "hunter2",
        },
      };
      const { message } = await failure(start(await root("typed"), { properties }));
      for (const part of [
        "db.url (options) is not valid: expected an absolute URL",
        'db.mode (options) is not valid: expected one of "primary", "read-only"',
        "db.pool.name is not set",
        "db.ssl.ca is not set",
        "mail.host is not set",
        "db.replicas (options) has no item [0]",
        "The last part of db.shards.x (options) is not valid: expected a number",
        "db.retry (options) is not valid: expected keys below it (times, pause)",
      ]) {
        expect(message).to.contain(part);
      }
      expect(message).not.to.contain("hunter2");
    });

    it("refuses keys below a single value, a key in two spellings, a flag for text, and brackets around a list", async () => {
      const properties = {
        ...least,
        db: { schema: { a: 1 }, replicas: { host: "a" }, range: "[1, a]", "pool.SIZE": 1, "pool.size": 2 },
      };
      const { message } = await failure(
        start(await root("typed"), { properties, args: ["--db.password", "hunter2", "--db.ssl"] }),
      );
      for (const part of [
        "5 settings are wrong",
        "db.schema (options) has db.schema.a below it: expected a string",
        "db.replicas (options) has db.replicas.host below it: expected a list",
        "db.range (options) is not valid",
        "db.pool.size is set twice, as db.pool.SIZE and as db.pool.size",
        "db.password (command-line flag) has no value. Write --db.password=<value>.",
      ]) {
        expect(message).to.contain(part);
      }
      expect((await failure(start(await root("values"), { args: ["--server.name", "shop"] }))).message).to.contain(
        "Write --server.name=<value>.",
      );
    });

    it("warns of an unknown key with the nearest name, or refuses it when asked to", async () => {
      const properties = {
        ...least,
        "db.pool.sise": 1,
        "db.tre.name": "x",
        "db.cache.enabled": true,
        "db.elsewhere": 1,
        "db.base": "p",
        "db.schema": "${db.base}",
      };
      const { warnings } = await start(await root("typed"), { properties, env: { DB_PASWORD: "hunter2" } });
      expect(warnings).to.deep.equal([
        "weftly: db.pool.sise (options) is not a setting of database. Did you mean db.pool.size?",
        "weftly: db.tre.name (options) is not a setting of database. Did you mean db.tree.name?",
        "weftly: environment variable DB_PASWORD is not a setting of database. Did you mean DB_PASSWORD?",
      ]);
      const { message } = await failure(start(await root("typed"), { properties: { ...least, "mail.prt": 1 } }));
      expect(message).to.contain("mail.prt (options) is not a setting of mail. Did you mean mail.port?");
    });

    it("binds a package's options type, without the parts that cannot be settings", async () => {
      const properties = { pool: { options: { max: 3, password: "007", ssl: { rejectUnauthorized: "no" } } } };
      const { context } = await start(await root("packaged"), { properties });
      // Later prototypes take the container's short cut, if there is one.
      const [, , { options }] = [1, 2, 3].map(() => context.getBean("poolSettings"));
      expect(options).to.deep.equal({ max: 3, password: "007", ssl: { rejectUnauthorized: false } });
    });

    it("binds a class that is registered at run time, afresh for each prototype", async () => {
      const context = await (await project.load("registered.ts")).start({ properties: { "job.pauses": "1s, 2s" } });
      const [first, second, third] = [1, 2, 3].map(() => context.getBean("job"));
      expect([first.pauses, third.pauses]).to.deep.equal([
        [1000, 2000],
        [1000, 2000],
      ]);
      expect(first.pauses).not.to.equal(second.pauses);
    });

    it("binds a compiled library's settings", async () => {
      const source = `import { ConfigurationProperties, Value } from "weftly";
        class Limits { max = 1; min = 0; }
        @ConfigurationProperties("lib") export class Settings { limits = new Limits(); @Value("\${n:2}") private n!: number; }`;
      const folder = withInstalled(buildLibrary({ files: { "index.ts": source } }).folder);
      const app = `import { Application, Import } from "weftly"; import { Settings } from "${NAME}";
        @Application() @Import(Settings) export class App {}`;
      const { context } = await start((await build({ "app.ts": app }, { folder }).load()).App, {
        env: { LIB_LIMITS_MAX: "9" },
      });
      expect(JSON.stringify(context.getBean("settings"))).to.equal('{"limits":{"max":9,"min":0},"n":2}');
    });

    it("lets no key reach a prototype", async () => {
      const db = await database({
        "db.labels.__proto__": "a",
        "db.extra.__proto__.bad": "b",
        "db.extra.constructor.prototype.bad": "c",
      });
      expect(Object.keys(db.labels)).to.deep.equal(["team", "__proto__"]);
      expect(Object.getPrototypeOf(db.extra)).to.equal(Object.prototype);
      expect({}.bad).to.equal(undefined);
    });
  });

  describe("unions, templates, tuples and defaults", () => {
    const shapes = (app, env) => bean("shapes", "shapes", { properties: { app }, env });

    it("reads the case of a union that its tag picks", async () => {
      const rule = { op: "all", of: [{ op: "is", role: "vet" }] };
      const read = await shapes(
        { rule, cache: { on: "yes", size: "2" } },
        { APP_MAIL_KIND: "SMTP", APP_MAIL_HOST: "h" },
      );
      expect(read).to.deep.include({ mail: { kind: "smtp", host: "h" }, rule, cache: { on: true, size: 2 } });
      expect(await shapes({}, {})).to.deep.include({ mail: { kind: "file", path: "/dev/null" }, rule: undefined });
    });

    it("lets a higher source pick another case", async () => {
      const { context, warnings } = await start(await root("shapes"), {
        args: ["--app.mail.kind=pipe", "--app.mail.path=p", "--app.mail.port=1"],
        env: { APP_MAIL_KIND: "smtp", APP_MAIL_HOST: "h" },
      });
      expect(context.getBean("shapes").mail).to.deep.equal({ kind: "pipe", path: "p" });
      expect(warnings.map((text) => text.split(" ")[1])).to.deep.equal(["app.mail.port"]);
    });

    it("reads templates, and tuples of open length", async () => {
      const read = await shapes({ width: "1.5px", route: "/a", range: "1", command: ["a", 1, 2] }, {});
      expect(read).to.deep.include({ width: "1.5px", route: "/a", range: [1], command: ["a", 1, 2] });
    });

    it("says what each of those takes", async () => {
      const app = { mail: { host: "h" }, rule: { op: "is" }, cache: { on: "?" }, width: "wide", range: "1,2,3" };
      const { message } = await failure(shapes(app, {}));
      expect(message).to.match(/^5 settings/);
      expect(message).to.contain(
        'app.mail.kind is not set (as a variable, APP_MAIL_KIND): expected one of "file", "pipe"',
      );
      expect(message).to.contain("app.rule.role is not set").and.contain("app.cache.on (options) is not valid");
      expect(message).to.contain("text of the form <number>px").and.contain("a list of 1 to 2 items");
    });

    it("leaves a shared default as it is", async () => {
      const read = await shapes(
        { reads: { attempts: 5 }, nested: { writes: { pause: 9 } }, viewed: { attempts: 4 }, sealed: { size: 2 } },
        {},
      );
      const { USUAL } = await project.load("shapes.ts");
      const described = [read.reads, read.nested.writes, USUAL].map((each) => each.describe());
      expect(described).to.deep.equal(["5 by 7", "3 by 9", "3 by 7"]);
      expect(read.viewed).to.include({ attempts: 4, pause: 7 });
      expect([read.sealed.size, read.sealed.label]).to.deep.equal([2, "mine"]);
    });
  });

  describe("placeholders in bean files", () => {
    it("count as uses of their keys", async () => {
      const { context, warnings } = await start(await root("placeholders"), {
        properties: { shop: { vat: 2, rate: 3 } },
      });
      expect([{ ...context.getBean("till") }, warnings]).to.deep.equal([{ vat: 2, rates: [3] }, []]);
    });

    it("are reported together", async () => {
      const { message } = await failure(start(await root("placeholders"), { properties: { "shop.vat": "x" } }));
      expect(message).to.match(/shop\.vat[^]*shop\.rate/);
    });
  });

  describe("converters and required properties", () => {
    const properties = { "api.token": "t", "api.url": "u" };

    it("uses Converter beans for settings and for the injected ConversionService", async () => {
      const fees = await bean("converters", "fees", { properties: { ...properties, "fees.all": "1.00, 2.50" } });
      expect([fees.transfer.cents, fees.all.map(({ cents }) => cents), fees.parse("3.00").cents]).to.deep.equal([
        50,
        [100, 250],
        300,
      ]);
    });

    it("gives a converter's reason without the value", async () => {
      const { message } = await failure(
        start(await root("converters"), {
          properties: { ...properties, "fees.all": "1.00,hunter2", "fees.transfer": "hunter2" },
        }),
      );
      expect(message).to.contain("fees.transfer (options) is not valid: expected a Money. … is not like 12.50");
      expect(message).not.to.contain("hunter2");
    });

    it("checks required properties before even a converter is made", async () => {
      const { App, made } = await project.load("converters.ts");
      made.length = 0;
      const { message } = await failure(start(App));
      expect(message).to.match(/2 settings[^]*api\.token is required[^]*API_URL/);
      expect(made).to.deep.equal([]);
    });

    it("reports required properties with the other problems, where no converter must be made for that", async () => {
      const { message } = await failure(start(await root("required")));
      expect(message).to.match(/^2 settings[^]*api\.token is required[^]*port is not set/);
    });

    it("reports them together beside converters too", async () => {
      const { App, made } = await project.load("required-converted.ts");
      const { message } = await failure(start(App, { properties: { "fees.low": "1.00", "fees.count": "x" } }));
      expect(message).to.match(
        /^3 settings[^]*api\.token is required[^]*fees\.high is not set[^]*fees\.count .* not valid/,
      );
      expect(made).to.deep.equal([]);
    });

    it("prefers a ConversionService bean", async () => {
      expect((await bean("service", "app")).flag).to.equal(true);
    });
  });

  it("reports what the build can see", () => {
    expectFindings(fixture("config/mistakes"));
    expectFindings(fixture("config/unread"));
  });

  it("warns of each application file that nothing names, whatever else is read", () => {
    const { findings } = expectFindings({
      "app.ts": `import { Application, ImportResource, PropertySource } from "weftly";
        @Application() @PropertySource("classpath:\${name:other}.yml") @ImportResource("./beans.xml")
        export class App {} // warning: unread-property-file`,
      "beans.xml": `<beans xmlns:c="http://www.springframework.org/schema/context"><c:property-placeholder location="application.properties"/></beans>`,
      ...{ "application.properties": "a=1", "application.yml": "a: 1", "resources/application.yaml": "a: 1" },
    });
    expect(findings[0].message).to.contain('Add @PropertySource("classpath:resources/application.yaml")');
  });
});
