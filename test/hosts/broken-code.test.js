import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { fixture } from "../support/project.js";
import { buildInProcess, ts } from "./support/in-process.js";
import { edit, shop, sources } from "./support/shop.js";

const rich = Object.fromEntries(Object.entries(fixture("hosts/everything")).map(([name, text]) => [name, `${text}`]));
const originals = { ...sources, ...rich };

const tokensOf = (text) => text.match(/\s+|[\w$]+|"[^"\n]*"|./g);
const vocabulary = [
  ...new Set(Object.values(originals).flatMap(tokensOf)),
  "any",
  "never",
  "null",
  "1",
  "`",
  "...",
  "#x",
];

/** Puts another token of the same kind in one's place, so that the file still parses. */
function swap(tokens, at, word, kind) {
  const index = tokens.findIndex((token, place) => place >= at && kind.test(token));
  const others = tokens.filter((token) => kind.test(token));
  return index < 0 ? tokens : tokens.with(index, others[vocabulary.indexOf(word) % others.length]);
}

/** What a file looks like while someone types in it. */
const damages = {
  truncated: (tokens, at) => tokens.slice(0, at),
  "with a token dropped": (tokens, at) => tokens.toSpliced(at, 1),
  "with a stretch dropped": (tokens, at, word) => tokens.toSpliced(at, 2 + word.length),
  "with a token replaced": (tokens, at, word) => tokens.toSpliced(at, 1, word),
  "with a name swapped": (tokens, at, word) => swap(tokens, at, word, /^[A-Z]/),
  "with a string swapped": (tokens, at, word) => swap(tokens, at, word, /^"/),
  "with a token added": (tokens, at, word) => tokens.toSpliced(at, 0, ` ${word} `),
  "with a stretch doubled": (tokens, at, word) => tokens.toSpliced(at, 0, ...tokens.slice(at, at + 5 * word.length)),
};

const anyDamage = fc
  .tuple(
    fc.constantFrom(...Object.keys(originals).filter((name) => name.endsWith(".ts"))),
    fc.constantFrom(...Object.values(damages)),
    fc.noBias(fc.nat(100_000)),
    fc.noBias(fc.constantFrom(...vocabulary)),
  )
  .map(([file, damage, at, word]) => {
    const tokens = tokensOf(originals[file]);
    return [file, damage(tokens, at % tokens.length, word).join("")];
  });

/** The compiler itself crashes on a few such files, with or without Weftly. */
function compilerSurvives(text) {
  try {
    return Boolean(ts.transpileModule(text, { compilerOptions: { target: "ES2022" } }));
  } catch {
    return false;
  }
}

describe("code that does not type-check", () => {
  it("never crashes the transformer", () => {
    const folders = [false, true].map((experimentalDecorators) =>
      shop({ files: rich, compilerOptions: { experimentalDecorators, declaration: true } }),
    );
    for (const folder of folders) expect(buildInProcess(folder).printed).to.equal("");
    const survives = (folder, damaged) => {
      edit(folder, { ...originals, ...Object.fromEntries(damaged.filter(([, text]) => compilerSurvives(text))) });
      const { written, printed } = buildInProcess(folder, { noCheck: true });
      expect(printed, printed).to.not.include("TS77304");
      expect(written).to.have.property("app.js");
    };
    const property = fc.property(fc.constantFrom(...folders), fc.array(anyDamage, { minLength: 6 }), survives);
    fc.assert(property, {
      seed: Number(process.env.SEED ?? 6),
      numRuns: Number(process.env.STEPS ?? 12),
      endOnFailure: true,
    });
  });

  it("never sends the transformer round in circles", () => {
    const circles = `import { annotation, Application, Around, Aspect, Bean, Component, Import, Pointcut } from "weftly";
      type Loop = Pool; type Pool = Loop; type Deep<T> = Deep<T[]>;
      interface Hen extends Egg {} interface Egg extends Hen {}
      interface Grows<T> extends Grows<T[]> {}
      const HERE: string = THERE, THERE: string = HERE + HERE, SELF = { a: SELF.a };
      const Tick = annotation(Tock()), Tock = annotation(Tick());
      enum Ring { A = Ring.B, B = Ring.A }
      @Component(HERE) @Tick() export class Snake extends Snake implements Hen, Grows<Snake> {
        constructor(a: Loop, b: Egg, c: Deep<1>, d: Grows<Hen>, e: typeof e) { super(); }
        @Bean(SELF.a) make<T extends U, U extends T>(t: T) { return this.make(t); }
      }
      @Component() export class Left<T extends T> extends Right<T[]> { go(t: T): T { return t; } }
      @Component() export class Right<T> extends Left<T[]> {}
      @Aspect() export class Spin { @Pointcut("b()") a() {} @Pointcut("a()") b() {}
        @Around("a()") one() {} @Around(THERE) two() {} @Around("execution(* Hen+.*(..)) || args(Egg)") three() {} }
      @Application({ parent: Root }) @Import(Root, Snake) export class Root {}`;
    const { printed, written } = buildInProcess(shop({ files: { "circles.ts": circles } }));
    expect(printed).to.include("TS2506").and.not.include("TS77304");
    expect(written).to.have.property("circles.js");
  });

  it("may hold a component with no name yet, or half an index signature", () => {
    const typing = 'import { Component } from "weftly"; @Component("x") class {} class Y { [key: string] }';
    expect(buildInProcess(shop({ files: { "typing.ts": typing } })).printed).to.include("TS1211");
  });

  it("is still reported on when Weftly itself fails", () => {
    const folder = shop({ files: { "typo.ts": 'export const count: number = "one";' } });
    const { printed } = buildInProcess(folder, {}, (program) => (program.getTypeChecker = () => undefined));
    expect(printed)
      .to.include("error TS2322")
      .and.match(/tsconfig\.json\(1,\d+\): error TS77304: Weftly failed/);
  });

  it("is left to the compiler's own errors", () => {
    const checkout = sources["orders/checkout.ts"];
    const cases = {
      TS2304: checkout.replace("gateway: Gateway", "gateway: Unheard"),
      TS2307: checkout.replace("../payments/gateway.js", "../payments/gone.js"),
      TS1005: checkout.slice(0, checkout.indexOf("private readonly extras")),
    };
    const folder = shop();
    for (const [code, text] of Object.entries(cases)) {
      fs.writeFileSync(path.join(folder, "src/orders/checkout.ts"), text);
      const { printed } = buildInProcess(folder);
      expect(printed, printed)
        .to.include(code)
        .and.not.match(/error TS77/);
    }
  });
});
