import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { CompileError, createCompiler } from "weftly/compiler";
import { writeFiles } from "../support/project.js";
import { node, run, succeeded } from "./support/processes.js";
import * as fixture from "./support/shop.js";

const { edit, edits, shop } = fixture;

describe("weftly/compiler", () => {
  it("compiles one file in the format that is asked for, and says what imports mean", () => {
    const folder = shop({ files: fixture.idleAspect });
    const file = path.join(folder, "src/orders/checkout.ts");
    const compiler = createCompiler();
    const { code, map, format, warnings } = compiler.compile(file);
    expect(code).to.include("export class Checkout").and.not.include("@Service");
    expect([format, map.sources]).to.deep.equal(["module", [file]]);
    expect(warnings).to.match(fixture.idleWarning);
    expect(compiler.resolve("./till.js", file)).to.equal(path.join(folder, "src/orders/till.ts"));
    expect(compiler.resolve("weftly", file)).to.equal(undefined);
    expect([file, path.join(folder, "package.json")].map(compiler.handles)).to.deep.equal([true, false]);
    expect(createCompiler({ format: "commonjs" }).compile(file).code).to.include("exports.Checkout =");
    expect(() => createCompiler({ strict: true }).compile(file)).to.throw(CompileError, /idle\.ts.*error TS771/);
    expect(() => createCompiler({ strikt: true }).compile(file)).to.throw(CompileError, /Did you mean 'strict'/);
    expect(() => createCompiler({ format: "esm" })).to.throw(/Give it "module" or "commonjs"/);
    expect(() => compiler.compile(path.join(folder, "src/absent.ts"))).to.throw(/There is no .*absent\.ts/);
  });

  it("follows edits to files that the compiled one never imports, and recovers from errors", () => {
    const folder = shop();
    const file = path.join(folder, "src/payments/card-gateway.ts");
    const compiler = createCompiler();
    const before = compiler.compile(file).code;
    edit(folder, edits[1].files);
    expect(compiler.refresh()).to.deep.equal([file]);
    const woven = compiler.compile(file).code;
    expect(woven).to.not.equal(before);
    edit(folder, { "audit/pointcuts.ts": 'export const AUDITED = "execution(* (";' });
    expect(() => compiler.compile(file)).to.throw(CompileError, /error TS771/);
    expect(compiler.watched().files).to.include(path.join(folder, "src/audit/pointcuts.ts"));
    expect(compiler.watched().folders).to.deep.equal([path.join(folder, "src")]);
    edit(folder, edits[1].files);
    expect(compiler.compile(file).code).to.equal(woven);
  });

  it("emits a file again when another one changes a constant that is written into it", () => {
    const sizes = (size) => ({ "sizes.ts": `export const enum Size { Large = ${size} }` });
    const user = 'import { Size } from "./sizes.js"; export const size = Size.Large;';
    const folder = shop({ files: { ...sizes(41), "user.ts": user } });
    const compiler = createCompiler();
    expect(compiler.compile(path.join(folder, "src/user.ts")).code).to.include("41");
    edit(folder, sizes(42));
    expect(compiler.compile(path.join(folder, "src/user.ts")).code).to.include("42");
  });
});

describe("the cache of compiled projects", () => {
  /** Notes each process or thread that loads TypeScript. */
  const counter = `import fs from "node:fs";
    import { createRequire } from "node:module";
    import { createCompiler } from "weftly/compiler";
    console.log(createCompiler().compile(process.argv[2]).code);
    const loaded = Object.keys(createRequire(import.meta.url).cache).some((name) => name.endsWith("typescript.js"));
    if (loaded) fs.appendFileSync("compilations", "x");`;

  function project() {
    const folder = shop();
    writeFiles(folder, { "compile.mjs": counter, compilations: "" });
    const cache = path.join(folder, ".cache");
    return {
      folder,
      cache,
      compile: (file = "src/app.ts") =>
        succeeded(run(process.execPath, ["--no-opt", "compile.mjs", file], folder, { WEFTLY_CACHE: cache })),
      compilations: () => fs.readFileSync(path.join(folder, "compilations"), "utf8").length,
    };
  }

  it("serves other processes until a file is edited or added, and is not trusted when it is damaged", () => {
    const { folder, cache, compile, compilations } = project();
    const first = compile();
    expect([compile(), compilations()]).to.deep.equal([first, 1]);
    edit(folder, edits[4].files);
    expect(compile()).to.include("Bow");
    edit(folder, { "gifts/bow.ts": edits[4].files["gifts/bow.ts"].replace("class Bow", "class Tag") });
    const tagged = compile();
    expect(tagged).to.include("Tag").and.not.include("Bow");
    const [entry] = fs.readdirSync(cache).map((name) => path.join(cache, name));
    fs.writeFileSync(entry, fs.readFileSync(entry, "latin1").replaceAll("Tag", "Gag"), "latin1");
    expect([compile(), compilations()]).to.deep.equal([tagged, 4]);
  });

  it("compiles once for test files that start together", () => {
    const { folder, cache, compilations } = project();
    const all = `import { spawn } from "node:child_process";
      for (const name of ["a", "b", "c"]) {
        spawn(process.execPath, ["compile.mjs", \`test/\${name}.test.ts\`], { stdio: "inherit", env: { WEFTLY_CACHE: ${JSON.stringify(cache)} } });
      }`;
    const tests = Object.fromEntries(
      ["a", "b", "c"].map((name) => [`test/${name}.test.ts`, `export const ${name} = 1;`]),
    );
    writeFiles(folder, { "all.mjs": all, ...tests });
    expect(succeeded(node(folder, "all.mjs")).match(/export const [abc]/g)).to.have.length(3);
    expect(compilations()).to.equal(1);
  });
});
