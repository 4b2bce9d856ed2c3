import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect } from "chai";
import { survivors } from "../support/garbage.js";
import { Workspace } from "../../dist/transformer/hosts/live/workspace.js";
import { compilerPath } from "../../dist/transformer/hosts/tsconfig.js";
import { attempt, repository, temporaryFolder, writeFiles } from "../support/project.js";
import { buildInProcess } from "./support/in-process.js";
import { node, succeeded } from "./support/processes.js";
import { edit, edits, firstLine, receipt, shop, sources, tsconfig } from "./support/shop.js";

const compilerOptions = { declaration: true, declarationMap: true };
const mapValues = (object, change) => Object.fromEntries(Object.entries(object).map(([k, v]) => [k, change(v)]));
const withoutMaps = (written) => Object.fromEntries(Object.entries(written).filter(([name]) => !name.endsWith(".map")));

describe("the output", () => {
  let expected;

  before(() => {
    const { written, printed } = buildInProcess(shop({ compilerOptions }));
    expect(printed).to.equal("");
    expected = written;
  });

  it("is the same in a folder with a space, a dash and accents, and holds no absolute path", () => {
    const folder = shop({ folder: path.join(temporaryFolder(), "my café-shop (ü) #1"), compilerOptions });
    expect(buildInProcess(folder, { incremental: true }).written).to.deep.include(expected);
    expect(JSON.stringify(expected)).to.not.include(os.tmpdir()).and.not.include(repository);
    expect(firstLine(succeeded(node(folder, "dist/main.js")))).to.equal(receipt);
    expect(firstLine(succeeded(node(folder, "--import", "weftly/register", "src/main.ts")))).to.equal(receipt);
  });

  it("is the same for Windows line ends, byte order marks and backslashes in the tsconfig", () => {
    const folder = shop({ files: mapValues(sources, (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`) });
    const config = tsconfig({ ...compilerOptions, rootDir: ".\\src", outDir: ".\\dist" }, { include: ["src\\**\\*"] });
    writeFiles(folder, { "tsconfig.json": config });
    expect(withoutMaps(buildInProcess(folder).written)).to.deep.equal(withoutMaps(expected));
  });

  it("is the same through a symlinked project, and with node_modules laid out as pnpm does", () => {
    const folder = shop({ compilerOptions });
    const store = path.join(folder, "node_modules/.pnpm/weftly@0.1.0/node_modules/weftly");
    for (const name of ["package.json", "dist/runtime"]) {
      fs.cpSync(path.join(repository, name), path.join(store, name), { recursive: true });
    }
    fs.symlinkSync(store, path.join(folder, "node_modules/weftly"), "junction");
    const link = path.join(temporaryFolder(), "link");
    fs.symlinkSync(folder, link, "junction");
    expect(buildInProcess(link).written).to.deep.equal(expected);
  });

  it("has the same table when imports go through a paths alias", () => {
    const files = { "orders/checkout.ts": sources["orders/checkout.ts"].replaceAll('"../', '"@/') };
    const folder = shop({ files, compilerOptions: { ...compilerOptions, paths: { "@/*": ["./src/*"] } } });
    expect(buildInProcess(folder).written["app.js"]).to.equal(expected["app.js"]);
  });

  it("is the same whatever the order of the tsconfig's files", () => {
    const folder = shop();
    const files = Object.keys(sources).map((name) => `src/${name}`);
    writeFiles(folder, { "tsconfig.json": tsconfig(compilerOptions, { files: files.reverse() }) });
    expect(buildInProcess(folder).written).to.deep.equal(expected);
  });

  it("runs in a file that has a Symbol of its own", async () => {
    const app = `import { Application, Component, createContext } from "weftly";
      @Component() class Symbol { ticker = "ACME"; }
      @Application() class App {}
      export const { ticker } = (await createContext(App)).getBean(Symbol);`;
    expect((await attempt({ "app.ts": app }).load()).ticker).to.equal("ACME");
  });

  it("imports no file that holds only types, and its declarations type-check", () => {
    const code = Object.entries(expected).filter(([name]) => name.endsWith(".js"));
    expect(code.map(([, text]) => text).join("\n")).to.not.match(/from "[^"]*\/(gateway|extra)\.js"/);
    const declarations = Object.entries(expected).filter(([name]) => name.endsWith(".d.ts"));
    expect(declarations).to.have.length(Object.keys(sources).length);
    const { typeErrors } = attempt(Object.fromEntries(declarations), { compilerOptions: { skipLibCheck: false } });
    expect(typeErrors).to.deep.equal([]);
  });
});

describe("a project that a bundler watches", () => {
  const load = (workspace, file) => workspace.projectOf(file).output(compilerPath(file)).code;

  it("lets go of the old program, and calls stale only what changed", async () => {
    const folder = shop();
    const workspace = new Workspace("bundler", undefined);
    for (const name of Object.keys(sources)) load(workspace, path.join(folder, "src", name));
    const old = new WeakRef(workspace.projects[0].snapshot.program);
    expect(workspace.refresh()).to.deep.equal([]);

    edit(folder, edits[1].files);
    const stale = workspace.refresh().map((file) => path.basename(file));
    expect(stale).to.include.members(["app.ts", "checkout.ts", "card-gateway.ts"]).and.not.include("bag.ts");
    expect(await survivors([old]), "old programs").to.equal(0);
  });

  it("calls a file stale when another file's const enum changes its output", () => {
    const size = (value) => ({ "size.ts": `export const enum Size { Large = ${value} }` });
    const folder = shop({
      files: { ...size(1), "box.ts": 'import { Size } from "./size.js"; export default Size.Large;' },
    });
    const [workspace, box] = [new Workspace("bundler", undefined), path.join(folder, "src/box.ts")];
    expect(load(workspace, box)).to.include("export default 1");
    edit(folder, size(2));
    expect(workspace.refresh()).to.deep.equal([compilerPath(box)]);
    expect(load(workspace, box)).to.include("export default 2");
  });

  it("names an import that does not resolve along with the errors that follow from it", () => {
    const folder = shop({ files: { "payments/gateway.ts": null } });
    const { errors } = new Workspace("bundler", undefined).projectOf(path.join(folder, "src/main.ts")).snapshot;
    expect(errors.split("\n")[0]).to.match(/checkout\.ts\(3,\d+\): error TS2307/);
    expect(errors).to.include("error TS770");
  });

  it("refuses a file outside the tsconfig that would change code which is already loaded", () => {
    const folder = shop();
    writeFiles(folder, {
      "scripts/demo.ts": `import { Application, Aspect, Before, Import } from "weftly";
        import { CardGateway } from "../src/payments/card-gateway.js";
        @Aspect() export class Spy { @Before("execution(* charge(..))") note(): void {} }
        @Application() @Import(CardGateway) export class Demo {}`,
    });
    const workspace = new Workspace("node", undefined);
    load(workspace, path.join(folder, "src/payments/card-gateway.ts"));
    const loadDemo = () => load(workspace, path.join(folder, "scripts/demo.ts"));
    expect(loadDemo).to.throw(/demo\.ts changes how .*card-gateway\.ts is woven.* "include"/);
    expect(loadDemo, "on a retry").to.throw("already loaded");
    expect(workspace.refresh().map((file) => path.basename(file))).to.deep.equal(["card-gateway.ts"]);
    expect(loadDemo()).to.include("class Demo");
  });
});
