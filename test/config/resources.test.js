import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { NoSuchMessageError, ResourceBundleMessageSource, ResourceLoader } from "../../dist/runtime/config/index.js";
import { loadPropertyFiles } from "../../dist/runtime/config/property-files.js";
import { createEnvironment } from "../../dist/runtime/environment/environment.js";

const failure = (promise) =>
  promise.then(
    () => expect.fail("It did not reject."),
    (error) => error,
  );

describe("resources", () => {
  let scratch, server, origin;

  function folderWith(files) {
    const folder = fs.mkdtempSync(path.join(scratch, "a (é) [b]-"));
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), content);
    }
    return folder;
  }

  function loaderOver(files) {
    const folder = folderWith(files);
    return new ResourceLoader({ classpath: folder, base: folder });
  }

  before(async () => {
    scratch = fs.mkdtempSync(path.join(os.tmpdir(), "weftly-resources-"));
    const bodies = { "/conf/app.yaml": "a: base\nb: base", "/conf/app-dev.yaml": "a: dev" };
    const served = {
      "/latin2.properties": ["iso-8859-2", Buffer.from("a=\xB3\xF3d\xBC", "latin1")],
      "/mislabelled.properties": ["ISO-8859-1", Buffer.from("b=łódź")],
    };
    server = http.createServer((request, response) => {
      const [route] = request.url.split("?");
      if (route === "/stalls") response.write("a");
      else if (route === "/chunks") response.write("x".repeat(200), () => response.end());
      else if (route in served)
        response.setHeader("content-type", `text/plain; charset=${served[route][0]}`).end(served[route][1]);
      else if (route === "/who") response.end(request.headers.authorization);
      else response.writeHead(route in bodies ? 200 : route === "/broken" ? 500 : 404).end(bodies[route]);
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    origin = `http://127.0.0.1:${server.address().port}`;
  });

  after(() => {
    server.closeAllConnections();
    server.close();
    fs.rmSync(scratch, { recursive: true });
  });

  describe("ResourceLoader", () => {
    it("reads paths, file: and classpath:, and relative resources", async () => {
      const base = folderWith({ "d/a.txt": "\uFEFFé", "b.txt": "b" });
      const loader = new ResourceLoader({ base, classpath: [folderWith({}), base] });
      const absolute = path.join(base, "d/a.txt");
      for (const location of ["d/a.txt", "file:d/a.txt", absolute, pathToFileURL(absolute), "classpath:/d/a.txt"]) {
        const resource = loader.getResource(location);
        expect([await resource.text(), resource.filename, resource.path, await resource.contentLength()]).to.deep.equal(
          ["é", "a.txt", absolute, 5],
        );
        expect(await resource.createRelative("../b.txt").text()).to.equal("b");
        expect(await resource.createRelative("none").exists()).to.equal(false);
      }
      expect(await loader.getResource("classpath:d/").createRelative("a.txt").exists()).to.equal(true);
      expect((await failure(loader.getResource("classpath:none").text())).message).to.contain(path.join(base, "none"));
      expect((await failure(loader.getResource("d").text())).message).to.contain("It is a folder");
      expect(() => loader.getResource("clspath:a")).to.throw('"clspath:" is not a known kind');
    });

    it("matches * and ** across the classpath, in order and without repeats", async () => {
      const base = folderWith({ "sql/2.sql": "2", "sql/(x)/3.sql": "3", "sql/no.txt": "" });
      const loader = new ResourceLoader({
        base,
        classpath: [base, folderWith({ "sql/1.sql": "1", "sql/2.sql": "old" })],
      });
      const texts = (pattern) => Promise.all(loader.getResources(pattern).map((resource) => resource.text()));
      expect(await texts("classpath:sql/*.sql")).to.deep.equal(["1", "2"]);
      expect(await texts("classpath*:**/*.sql")).to.deep.equal(["3", "1", "2"]);
      expect(await texts("*/(x)/*.sql")).to.deep.equal(["3"]);
      expect(await texts("none/**")).to.deep.equal([]);
    });

    it("refuses a file over 16 MB", async () => {
      const resource = loaderOver({ "big.yaml": "" }).getResource("big.yaml");
      fs.truncateSync(resource.path, 16 * 2 ** 20 + 1);
      expect((await failure(resource.bytes())).message).to.contain("larger than the limit of 16 MB");
    });

    it("reads URLs within a time and size limit, and shows no credentials", async () => {
      const get = (route, limits) =>
        new ResourceLoader(limits).getResource(origin.replace("//", "//me:hunter2@") + route);
      expect(await get("/who").text()).to.equal(`Basic ${btoa("me:hunter2")}`);
      expect(await get("/conf/app.yaml").createRelative("app-dev.yaml").text()).to.equal("a: dev");
      expect(await get("/none").exists()).to.equal(false);
      expect(await failure(get("/stalls", { timeout: 50 }).text())).to.include({ reason: "timeout" });
      expect(await failure(get("/chunks", { maxSize: 100 }).text())).to.include({ reason: "too-large" });
      expect((await failure(get("/broken?token=hunter2").exists())).message).to.equal(
        `${origin}/broken answered with status 500.`,
      );
    });
  });

  describe("property files", () => {
    async function load(files, locations, options) {
      const environment = createEnvironment({ env: {}, args: [], ...options });
      await loadPropertyFiles(environment, loaderOver(files), [{ locations, at: "src/app.ts:1:1" }]);
      return environment;
    }

    it("rank variables, profile files, profile documents, then base files with the later first", async () => {
      const files = {
        "one.yaml":
          "weftly.profiles.active: [dev, eu]\n---\nweftly.config.activate.on-profile: dev & eu\nc: document\nb: document\n---\nspring.config.activate.on-profile: prod\nd: prod",
        "one-dev.yaml": "a: dev\nb: dev",
        "one-eu.yaml": "b: eu",
        "two.properties": "a=two\nb=two\nc=two\nd=two\ne=two",
        ".env": "E=dotenv\nF=dotenv",
        ".env.eu": "F=dotenv-eu",
      };
      const environment = await load(files, ["classpath:one.yaml", "two.properties", ".env"], {
        env: { A: "variable" },
      });
      expect(environment.activeProfiles).to.deep.equal(["dev", "eu"]);
      expect(environment.resolvePlaceholders("${a} ${b} ${c} ${d} ${e} ${f}")).to.equal(
        "variable eu document two dotenv dotenv-eu",
      );
    });

    it("keep a document to its profile in Spring Boot's older spelling, and name the keys that have no effect", async () => {
      const yaml =
        "a: base\nweftly.profile.active: dev\nspring.config.import: b.yaml\n---\nspring.profiles: dev\na: dev";
      const { warn } = console;
      const warnings = [];
      console.warn = (text) => warnings.push(text);
      const environment = await load({ "a.yaml": yaml }, ["classpath:a.yaml"]).finally(() => (console.warn = warn));
      expect(environment.getProperty("a")).to.equal("base");
      expect(warnings).to.deep.equal([
        "weftly: classpath:a.yaml:2: weftly.profile.active has no effect. Did you mean weftly.profiles.active?",
        "weftly: classpath:a.yaml:3: spring.config.import has no effect. Name the file in @PropertySource.",
      ]);
      const slip = load({ "a.yaml": "weftly.config.activate.on-profiles: dev" }, ["a.yaml"]);
      expect((await failure(slip)).message).to.contain("a.yaml:1: weftly.config.activate.on-profiles is not known");
    });

    it("may be optional, patterns, URLs or named by placeholders", async () => {
      const files = { "d/1.json": '{"c":1}', "d/2.json": '{"c":2}' };
      const locations = [
        "optional:none.env",
        "optional:${unset}/x.env",
        "${folder}/*.json",
        `${origin}/conf/app.yaml?v=1`,
      ];
      const environment = await load(files, locations, { profiles: ["dev", "eu"], properties: { folder: "d" } });
      expect(environment.resolvePlaceholders("${a} ${b} ${c}")).to.equal("dev base 2");
    });

    it("are read in the charset that their server names, unless they are plainly UTF-8", async () => {
      const environment = await load({}, [`${origin}/latin2.properties`, ` ${origin}/mislabelled.properties`]);
      expect(environment.resolvePlaceholders("${a} ${b}")).to.equal("łódź łódź");
    });

    it("show no password of a mistyped URL", async () => {
      for (const start of ['"http://', "//", "", "classpath:http://", "file://"]) {
        const { message } = await failure(load({}, [`${start}u:hunter2@127.0.0.1/a.yaml`]));
        expect(message).to.contain("looks like a URL").and.not.contain("hunter2");
      }
      expect((await load({ "a@2.yaml": "a: 1" }, ["classpath:a@2.yaml", "file:a@2.yaml"])).getProperty("a")).to.equal(
        "1",
      );
    });

    it("say what is missing or misplaced, and who asked for it", async () => {
      expect((await failure(load({}, ["classpath:a.yaml"]))).message).to.match(
        /a\.yaml does not exist[^]*src\/app\.ts:1:1.*optional:/,
      );
      const files = { "a.env": "", "a-dev.env": "WEFTLY_PROFILES_ACTIVE=prod" };
      expect((await failure(load(files, ["a.env"], { profiles: "dev" }))).message).to.contain(
        "a-dev.env:1: Settings for a profile cannot",
      );
    });
  });

  describe("ResourceBundleMessageSource", () => {
    const bundles = {
      "messages.properties":
        "hello=Hello, {0}!\nitems={n, plural, one {# item} other {# items}}\nhtml=<b>It's {0}</b>\nsum={0, number}",
      "messages_de.properties": Buffer.from("hello=Grüß dich, {0}!\nbye=Tschüss", "latin1"),
      "messages_de_AT.properties": "hello=Servus, {0}!",
      "messages_pl.properties": "items={n, plural, one {# plik} few {# pliki} other {# plików}}",
      "messages_admin_de.properties": "only=admin",
    };

    it("falls back from region to language to the base file", () => {
      const messages = new ResourceBundleMessageSource(loaderOver(bundles));
      const hello = (locale) => messages.getMessage("hello", ["A"], locale);
      expect(["de_AT", new Intl.Locale("de-CH"), "fr", undefined].map(hello)).to.deep.equal([
        "Servus, A!",
        "Grüß dich, A!",
        "Hello, A!",
        "Hello, A!",
      ]);
      expect(messages.getMessage("bye", null, "de-AT")).to.equal("Tschüss");
      expect(() => messages.getMessage("only", [], "de")).to.throw(NoSuchMessageError, '"only" for the locale de');
    });

    it("formats arguments, and plurals by the language of the text", () => {
      const messages = new ResourceBundleMessageSource(loaderOver(bundles));
      expect([1, 3, 5].map((n) => messages.getMessage("items", { n }, "pl"))).to.deep.equal([
        "1 plik",
        "3 pliki",
        "5 plików",
      ]);
      expect(messages.getMessage("items", { n: 0 }, "fr")).to.equal("0 items");
      expect(messages.getMessage("sum", [1234.5])).to.equal("1,234.5");
      expect(messages.getMessage("html", [false])).to.equal("<b>It's false</b>");
      expect(() => messages.getMessage("hello")).to.throw("messages.properties:1");
    });

    it("keeps trailing spaces, and writes numbers as ICU does in the locale", () => {
      const format = (pattern, value) =>
        new ResourceBundleMessageSource(loaderOver({ "messages_de.properties": `a=${pattern}` }))
          .getMessage("a", [value], "de")
          .replace(/\u00A0/g, " ");
      expect(format("Unsaved ")).to.equal("Unsaved ");
      expect(format("{0} {0,plural,other{{0}}} {0,number,::.0}", 1234.5)).to.equal("1.234,5 1.234,5 1.234,5");
      expect(format("{0,number,::percent} {0,number,::%x100} {0,number,percent}", 2.5)).to.equal("2,5 % 250 % 250 %");
      expect(format("{0,number,::currency/EUR unit-width-iso-code}", 5)).to.equal("5,00 EUR");
      const { warn } = console;
      const warnings = [];
      console.warn = (text) => warnings.push(text);
      try {
        expect(() => format("{0,number,::curency/EUR}", 5)).to.throw('"curency" is not supported');
      } finally {
        console.warn = warn;
      }
      expect(warnings.join()).to.contain('messages_de.properties:1: a is not a valid message: "curency"');
    });

    it("asks its parent, then uses the default", () => {
      const parent = new ResourceBundleMessageSource(loaderOver(bundles));
      const child = new ResourceBundleMessageSource(loaderOver({ "i18n/shop.properties": "own=mine" }), {
        basenames: "i18n/shop",
        parent,
      });
      expect([child.getMessage("own"), child.getMessage("bye", [], "de")]).to.deep.equal(["mine", "Tschüss"]);
      expect(child.getMessage("none", [1], "No {0}", "de")).to.equal("No 1");
      expect(child.getMessage("constructor", [], { defaultMessage: "{" })).to.equal("{");
    });

    it("refuses Java's styles, which the formatter would ignore, and takes skeletons", () => {
      const source = (pattern) =>
        new ResourceBundleMessageSource(loaderOver({ "messages.properties": `a=${pattern}` }));
      for (const pattern of ["{0,number,#.##}", "{0,number,currency}", "{1,plural,other{{0,date,dd.MM.yyyy}}}"])
        expect(() => source(pattern)).to.throw(/messages.properties:1: .* is not supported.*skeleton/);
      expect(source("{0,number,::.00} {0,number,percent}").getMessage("a", [0.5])).to.equal("0.50 50%");
    });

    it("refuses a broken message or an unknown basename at once", () => {
      const loader = loaderOver({ "messages_fr.properties": "a=1\nb={0" });
      expect(() => new ResourceBundleMessageSource(loader)).to.throw(
        "messages_fr.properties:2: b is not a valid message",
      );
      expect(() => new ResourceBundleMessageSource(loader, { basenames: "texts" })).to.throw(
        "There is no texts.properties",
      );
    });
  });
});
