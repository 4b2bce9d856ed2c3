import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { reportOf, reportText } from "../../dist/transformer/inspect/report.js";
import { runHere } from "../hosts/support/commands.js";
import { node, weftly } from "../hosts/support/processes.js";
import { edit } from "../hosts/support/shop.js";
import { build, temporaryFolder, writeFiles } from "../support/project.js";
import { overview, shop } from "./inspected.js";

describe("the commands that inspect a project", () => {
  let project;
  const run = (status, args, folder = project.folder) => {
    const result = runHere(folder, ...args);
    expect(result.status, result.output).to.equal(status);
    return args.includes("--json") ? JSON.parse(result.stdout) : result.output;
  };
  before(() => (project = build(shop)));

  it("have help, and exit with 2 when they cannot answer", () => {
    const empty = temporaryFolder();
    for (const command of ["explain", "match", "report", "graph"]) {
      expect(run(0, [command, "--help"], empty))
        .to.include("--json")
        .and.include("Exits with");
    }
    expect(node(empty, weftly, "explain").status).to.equal(2);
    expect(run(2, ["report"], empty)).to.include("There is no tsconfig.json");
    expect(run(2, ["graph", "-o", "beans.png"])).to.include("--format");
    expect(run(2, ["graph", "--app", "Shoop"])).to.include("The project has Admin, Trial, Shop");
  });

  it("explain: a diagnostic needs no project", () => {
    expect(run(0, ["explain", "TS77001"], temporaryFolder())).to.match(/missing-bean[^]*Fix: /);
    expect(run(0, ["explain", "missing-bean", "--json"]).diagnostic.code).to.equal(77001);
    expect(run(1, ["explain", "2322"])).to.include("not one of Weftly's");
  });

  it("explain: gives places from the current folder, and suggests a name", () => {
    const { beans } = run(0, ["explain", "Gateway", "--profile", "prod", "--json"], path.join(project.folder, "src"));
    expect(beans.map(({ name, at }) => [name, at])).to.deep.equal([["cardGateway", "shop/pay/gateways.ts:10:14"]]);
    const printed = run(1, ["explain", "OrderService.plaec", "--profile", "prdo"]);
    expect(printed).to.include("Did you mean OrderService.place?").and.include("No bean depends on the profile prdo");
  });

  it("match: tells a match, a miss and a faulty pointcut apart", () => {
    expect(run(0, ["match", "bean(*Gateway)"])).to.match(
      /Matches 2 methods\n +shop.pay.CardGateway.charge +cardGateway/,
    );
    expect(run(1, ["match", "execution(* ship())", "OrderService.ship", "--json"]).misses[0].reasons).to.have.length(1);
    expect(run(2, ["match", "execution(* ship("])).to.match(/error TS771\d\d[^]*\^/);
  });

  it("graph: takes the format from the file's name", () => {
    expect(run(0, ["graph", "--app", "Shop", "-o", "out/beans.html"])).to.include("Wrote 20 beans");
    expect(fs.readFileSync(path.join(project.folder, "out/beans.html"), "utf8")).to.match(/^<!doctype html>/);
  });

  it("cover referenced projects, and tell their roots apart", () => {
    const folder = temporaryFolder();
    const app = `import { Application, Component } from "weftly";
      @Application() export class App {} @Component() export class Till {}`;
    const references = ["east", "west"].map((name) => {
      build({ "app.ts": app }, { folder: path.join(folder, name), name, compilerOptions: { composite: true } });
      return { path: name };
    });
    writeFiles(folder, { "tsconfig.json": JSON.stringify({ files: [], references }) });
    const found = (...args) => run(0, ["explain", "Till", "--json", ...args], folder).beans.map(({ id }) => id);
    expect(found()).to.deep.equal(["east:App/till", "west:App/till"]);
    expect(found("--app", "west:App")).to.deep.equal(["west:App/till"]);
  });

  it("report: is the same after edits that do not change the weave", () => {
    const moved = Object.fromEntries(Object.entries(shop).map(([name, text]) => [name, text.replace("\n", "\n\n\n")]));
    moved["shop/a.ts"] = moved["shop/audit.ts"].replace("* *Service.place(..)", "* OrderService.place()");
    delete moved["shop/audit.ts"];
    moved["shop/orders/order-service.ts"] = moved["shop/orders/order-service.ts"].replace(
      "timeout: 5, noRollbackFor: RangeError",
      'noRollbackFor: RangeError, propagation: "REQUIRED", timeout: 5',
    );
    moved["checks/shop.test.ts"] = 'import { Application } from "weftly"; @Application() export class Shop {}';
    const text = reportText(reportOf(overview(project)));
    expect(reportText(reportOf(overview(build(moved))))).to.equal(text);
    expect(text).to.include("Unused beans in Shop\n  memory: Memory\n");
  });

  it("report: --check catches a rename that drops an aspect, and a broken project is never recorded", () => {
    const { folder } = build(shop);
    expect(run(0, ["report", "--write"], folder)).to.include("Wrote weftly-report.txt");
    const saved = fs.readFileSync(path.join(folder, "weftly-report.txt"), "utf8");
    writeFiles(folder, { "weftly-report.txt": saved.replaceAll("\n", "\r\n") });
    expect(run(0, ["report", "--check", "--json"], folder).changes).to.deep.equal([]);

    edit(folder, { "shop/audit.ts": shop["shop/audit.ts"].replace("*Service.pl*", "*Servant.pl*") });
    const { status, output: printed } = node(folder, weftly, "report", "--check");
    expect(status).to.equal(1);
    expect(printed).to.include("  OrderService.place (orderService in Shop)\n    around Audit.time");
    expect(printed.match(/^[-+].*/gm)).to.deep.equal(['-   before Guard.check (only under @Profile("prod"))']);

    edit(folder, { "shop/audit.ts": shop["shop/audit.ts"].replace("pl*(..))", "pl*(..)") });
    expect(run(2, ["report", "--write"], folder)).to.match(/audit.ts.*error TS771/);
  });
});
