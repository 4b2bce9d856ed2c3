import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { chromium } from "playwright-core";
import { dotOf } from "../../dist/transformer/inspect/graph/dot.js";
import { htmlOf } from "../../dist/transformer/inspect/graph/html.js";
import { mermaidOf } from "../../dist/transformer/inspect/graph/mermaid.js";
import { reportOf, reportText } from "../../dist/transformer/inspect/report.js";
import { printable } from "../../dist/transformer/inspect/text/lines.js";
import { onPath, skip } from "../hosts/support/processes.js";
import { build, repository, temporaryFolder } from "../support/project.js";
import { HOSTILE, hostile, overview, shop } from "./inspected.js";
import { largeProject } from "./large-project.js";

describe("the graph of beans", () => {
  let shops, hostiles;
  before(() => ([shops, hostiles] = [shop, hostile].map((files) => overview(build(files)))));

  describe("as text", () => {
    /** A drawing with names in place of the nodes' ids. */
    function named(text, applications) {
      const beans = applications.flatMap((application) => application.beans);
      return text.replace(/\bb(\d+)\b/g, (_, index) => beans[index].name);
    }

    it("marks cycles, advice and deferred lookups, and links a child to its parent", () => {
      const mermaid = named(mermaidOf(shops), shops).split(/\n */);
      expect(mermaid).to.include.members([
        'subgraph a1["Admin"]',
        "orderService ==> cardGateway",
        "cardGateway ==> orderService",
        "orderService --> fakeGateway",
        "orderService -.-> archive",
        "audit -.-o orderService",
        "desk --> printer",
      ]);
      const dot = named(dotOf(shops), shops);
      expect(dot)
        .to.match(/orderService -> cardGateway \[color/)
        .and.match(/audit -> orderService .*dotted/);
      expect(dot).to.include("desk -> printer;").and.include("subgraph cluster_1");
    });

    it("keeps hostile names inside their labels", () => {
      const mermaid = [...mermaidOf(hostiles).matchAll(/^ {2}b\d+\["((?:[\p{L}\d ,]|#\d+;)*)<br>\w+"\]$/gmu)];
      const fromMermaid = mermaid.map(([, label]) =>
        label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code)),
      );
      expect(fromMermaid).to.include.members(HOSTILE.map(printable));
      const dot = [...dotOf(hostiles).matchAll(/^ {2}b\d+ \[label="((?:[^"\\&\n]|\\["\\]|&amp;)*)\\n\w+"\];$/gm)];
      const fromDot = dot.map(([, label]) => label.replace(/\\(.)/g, "$1").replaceAll("&amp;", "&"));
      expect(fromDot).to.have.members(["app", ...HOSTILE.map(printable)]);

      const unused = hostiles.map((each) => ({
        ...each,
        beans: each.beans.map((bean) => ({ ...bean, unused: true })),
      }));
      expect(reportText(reportOf(unused))).to.include("  <!-- two\\u000alines\\u001b[2J: Part4\n");
    });
  });

  describe("as a page, in Chromium", () => {
    let browser, page, troubles;

    before(async function () {
      const executablePath = onPath("chromium", "chromium-browser", "google-chrome");
      if (!executablePath) skip(this, "there is no chromium on PATH.");
      const args = ["--disable-background-networking", "--disable-component-update", "--disable-sync"];
      browser = await chromium.launch({ executablePath, args });
      page = await browser.newPage({ viewport: { width: 1440, height: 800 } });
      page.on("pageerror", (error) => troubles.push(error.message));
      page.on("console", (message) => troubles.push(message.text()));
      page.on("request", (request) => request.isNavigationRequest() || troubles.push(request.url()));
    });
    beforeEach(() => (troubles = []));
    afterEach(() => expect(troubles).to.deep.equal([]));
    after(() => browser?.close());

    async function open(applications) {
      const asset = (name) => fs.readFileSync(path.join(repository, "dist/graph-page", name), "utf8");
      const file = path.join(temporaryFolder(), "beans.html");
      fs.writeFileSync(file, htmlOf(applications, { script: asset("page.js"), styles: asset("page.css") }));
      await page.goto(pathToFileURL(file).href);
    }

    const texts = (selector) => page.locator(selector).allTextContents();
    const shows = (name) => page.locator(".details h2").getByText(name, { exact: true }).waitFor();

    it("searches, shows details, follows links and goes back", async () => {
      await open(shops);
      expect(await texts(".bean.cycle .name")).to.deep.equal(["cardGateway", "orderService"]);
      expect(await texts(".bean.advised .name")).to.deep.equal(["archive", "orderService", "printer"]);
      expect(await texts(".arrow.cycle")).to.have.length(2);
      await page.keyboard.press("/");
      await page.keyboard.type("guard.check");
      expect(await texts(".list button")).to.deep.equal(["orderService"]);
      await page.keyboard.press("Enter");
      await shows("orderService");
      expect(await page.textContent(".details"))
        .to.include("timeout 5")
        .and.include("when profile prod is active");
      await page.click(".details >> text=Audit.time");
      await shows("audit");
      await page.goBack();
      await shows("orderService");
      await page.click(".bean:has-text('printer')");
      await page.click(".details >> text='desk'");
      await shows("desk");
      expect(await page.inputValue("select")).to.equal("Admin");
      expect(await texts(".bean .name")).to.include.members(["desk", "printer", "smtp"]);
    });

    it("shows hostile names as text", async () => {
      await open(hostiles);
      expect(await texts(".list button")).to.include.members(HOSTILE);
      for (const name of HOSTILE) {
        await page.locator(".list button").getByText(name, { exact: true }).click();
        await shows(name);
      }
      expect(await page.evaluate("[window.broken, document.images.length, document.scripts.length]")).to.deep.equal([
        undefined,
        0,
        2,
      ]);
    });

    it("maps 1,000 beans by package, and draws the neighbours of one", async () => {
      await open(overview(build(largeProject(1000))));
      expect(await page.locator(".bean").count()).to.equal(1003);
      await page.click(".package text:has-text('crm')");
      expect(await page.isVisible(".bean .name:text-is('crmRepository300')")).to.equal(true);
      await page.click(".finder .tag.cycle");
      expect(await texts(".list button")).to.have.length(10);
      await page.click(".list >> text=crmRepository300");
      await shows("crmRepository300");
      expect(await texts(".bean .name"))
        .to.have.length(10)
        .and.include.members(["settings", "crmService301"]);
      await page.click(".details >> text='settings' >> nth=1");
      await shows("settings");
      expect(await page.locator(".map .bean").count()).to.equal(1001);
    });
  });
});
