// Coverage of woven code, against that of the same code with no decorators and its calls made by hand.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { fixture, temporaryFolder, writeFiles } from "../support/project.js";
import { node, succeeded, weftly } from "./support/processes.js";
import { plugin, tsconfig } from "./support/shop.js";
import { itInFullMatrix, tool } from "./support/tools.js";

const sources = Object.entries(fixture("hosts/covered")).map(([name, text]) => [name, String(text)]);
const texts = Object.fromEntries(sources);
const imports = 'import { OrderService } from "./shop/orders.js"; import { WholeService } from "./shop/whole.js";';
const calls = "orders.half(1); await orders.later(); whole.one(1); await whole.field();";

const wovenRun = `${imports} import { createContext } from "weftly"; import { Shop } from "./app.js";
  export async function run() {
    const context = await createContext(Shop);
    const [orders, whole] = [context.getBean(OrderService), context.getBean(WholeService)] as const;
    ${calls}
  }`;

const unwovenRun = `${imports} import { Audit } from "./shop/audit.js"; import "./app.js";
  export async function run() {
    const [orders, whole] = [new OrderService(), new WholeService()] as const;
    whole.open();
    new Audit().record({ args: [1], proceed: () => 1 } as never);
    ${calls}
  }`;

/** Keeps each line's number. */
const undecorated = (text) => text.replace(/^( *)@.*/gm, "$1// A decorator was here.").replace("protected ", "");

/** Both programs in one project, so that one run measures both. */
function project() {
  const folder = temporaryFolder();
  const both = 'import { run as woven } from "./woven/run.js"; import { run as unwoven } from "./unwoven/run.js";';
  writeFiles(folder, {
    "package.json": JSON.stringify({ name: "shop", type: "module" }),
    "tsconfig.json": tsconfig({ plugins: [{ ...plugin, root: "src/woven" }] }),
    ...Object.fromEntries(sources.map(([name, text]) => [`src/woven/${name}`, text])),
    ...Object.fromEntries(sources.map(([name, text]) => [`src/unwoven/${name}`, undecorated(text)])),
    "src/woven/run.ts": wovenRun,
    "src/unwoven/run.ts": unwovenRun,
    "src/main.ts": `${both} void woven().then(unwoven);`,
    "test/both.test.ts": `${both.replaceAll("./", "../src/")} test("both", () => woven().then(unwoven));`,
    "jest.config.json": JSON.stringify({
      preset: "weftly",
      cacheDirectory: path.join(folder, ".jest"),
      coverageReporters: ["json"],
    }),
    "vitest.config.js": `import weftly from "weftly/vite";
      export default { plugins: [weftly()], cacheDir: ".vite", test: { globals: true, pool: "threads", coverage: { reporter: ["json"] } } };`,
  });
  return folder;
}

const lineOf = (place) => (place.loc ?? place).start.line;

/** What a report shows of one file: the lines at which something is uncovered, and how much there is of each kind. */
function summaryOf({ statementMap, fnMap, branchMap, s = {}, f = {}, b = {} } = {}) {
  const missed = (places, counts) =>
    Object.keys(counts).flatMap((id) => ([counts[id]].flat().includes(0) ? places[id] : []));
  const lines = (places) => places.map(lineOf).sort((one, other) => one - other);
  return {
    uncovered: {
      statements: lines(missed(statementMap, s)),
      functions: lines(missed(fnMap, f)),
      branches: lines(missed(branchMap, b)),
    },
    totals: [s, f, b].map((counts) => Object.values(counts).flat().length),
  };
}

/** c8 takes each range that V8 reports for a branch, a wrapper's too, so its totals are not compared. */
function expectSameCoverage(folder, { totals, countsBodies = false }) {
  const report = JSON.parse(fs.readFileSync(path.join(folder, "coverage/coverage-final.json"), "utf8"));
  const summaries = (side) =>
    Object.fromEntries(
      ["app.ts", "shop/audit.ts", "shop/orders.ts", "shop/whole.ts"].map((name) => {
        const summary = summaryOf(report[path.join(folder, "src", side, name)]);
        // The tools differ among themselves on the lines that only open or close an uncovered function.
        const isBody = (line) =>
          !summary.uncovered.functions.includes(line) && /\w/.test(texts[name].split("\n")[line - 1]);
        const { statements, functions, branches } = summary.uncovered;
        // Jest 29 with V8 counts a wrapper and its body as two functions on one line.
        const uncovered = {
          statements: statements.filter(isBody),
          functions: countsBodies ? [...new Set(functions)] : functions,
          branches,
        };
        return [name, { uncovered, totals: totals && summary.totals }];
      }),
    );
  const woven = summaries("woven");
  expect(woven).to.deep.equal(summaries("unwoven"));
  expect(woven["shop/whole.ts"].uncovered).to.deep.equal({ statements: [], functions: [], branches: [] });
  expect(woven["shop/orders.ts"].uncovered.statements).to.include.members([10, 15, 24]);
  expect(woven["shop/audit.ts"].uncovered.statements).to.include.members([13, 20]);
  // A function among an annotation's attributes is the user's code too.
  if (totals)
    expect(summaryOf(report[path.join(folder, "src/woven/shop/rates.ts")]).uncovered.functions).to.deep.equal([6, 7]);
}

describe("coverage of woven code equals that of unwoven code", () => {
  for (const provider of ["v8", "istanbul"]) {
    it(`under Vitest with ${provider}`, function () {
      const folder = project();
      fs.symlinkSync(tool(this, "."), path.join(folder, "node_modules"), "junction");
      succeeded(node(folder, tool(this, "vitest/vitest.mjs"), "run", "--coverage", `--coverage.provider=${provider}`));
      expectSameCoverage(folder, { totals: true });
    });
  }

  for (const [declare, version, name, provider] of [
    [it, 30, "jest", "babel"],
    [itInFullMatrix, 30, "jest", "v8"],
    [itInFullMatrix, 29, "jest29", "babel"],
    [itInFullMatrix, 29, "jest29", "v8"],
  ]) {
    declare(`under Jest ${version} with ${provider}`, function () {
      const folder = project();
      succeeded(node(folder, tool(this, `${name}/bin/jest.js`), "--coverage", `--coverageProvider=${provider}`));
      expectSameCoverage(folder, { totals: provider === "babel", countsBodies: version === 29 && provider === "v8" });
    });
  }

  itInFullMatrix("under c8 with weftly/register", function () {
    const folder = project();
    succeeded(
      node(
        folder,
        tool(this, "c8/bin/c8.js"),
        "-r",
        "json",
        process.execPath,
        "--import",
        "weftly/register",
        "src/main.ts",
      ),
    );
    expectSameCoverage(folder, { totals: false });
  });

  it("under c8, of what weftly build wrote", function () {
    const folder = project();
    succeeded(node(folder, weftly, "build"));
    succeeded(node(folder, tool(this, "c8/bin/c8.js"), "-r", "json", process.execPath, "dist/main.js"));
    expectSameCoverage(folder, { totals: false });
  });
});
