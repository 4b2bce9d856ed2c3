import { expect } from "chai";
import fc from "fast-check";
import { selfType } from "../../dist/transformer/model/type-index.js";
import { compilePointcut } from "../../dist/transformer/pointcut/compile-pointcut.js";
import { typePattern } from "../../dist/transformer/pointcut/type-pattern.js";
import { build } from "../support/project.js";
import { recorded } from "./pointcut-model.js";

const files = {
  "model.ts": `
    export class Entity {}
    export class Order extends Entity {}
    export interface Named { name: string }
    export class User extends Entity implements Named { name = "" }
    export type Port = number;
    export type Purchase = Order;
    export enum Level { Low, High }`,
  "shop/shapes.ts": `
    import type { EventEmitter } from "node:events";
    import type { Level, Order, Port, User } from "../model.js";
    export class Shapes {
      async load(): Promise<Order> { return null!; }
      promised(): Promise<User[]> { return null!; }
      list(): readonly Order[] { return []; }
      grid(): Array<number[]> { return []; }
      find(): Order | undefined { return undefined; }
      optional(id: string, limit?: number): void {}
      defaulted(limit = 10): void {}
      rest(...tags: string[]): void {}
      listen(port: Port): void {}
      level(level: Level): void {}
      mode(mode: "fast"): void {}
      callback(run: () => void): void {}
      emitter(emitter: EventEmitter): void {}
      #secret(): void {}
    }`,
  "shop/stores.ts": `
    import type { Entity, Order } from "../model.js";
    export interface Store<T> { put(item: T): void }
    export class Base<T extends Entity> { keep(item: T): void {} }
    export class Orders extends Base<Order> implements Store<Order> { put(item: Order): void {} }
    export class Texts implements Store<string> { put(item: string): void {} }`,
  "order-desk/a.ts": "export class Dashed { m() {} }",
  "api/v1.2/a.ts": "export class Dotted { m() {} }",
  "заказы/a.ts": "export class Cyrillic { m() {} }",
  "my (app)/a.ts": "export class Spaced { m() {} }",
  "one/a.ts": "export class Twin { one() {} }",
  "two/a.ts": `export class Twin { two() {} }\nexport class ${"A".repeat(60)} { ${"a".repeat(60)}() {} }`,
};

const at = { file: "x.ts", start: 0, length: 1, line: 1, column: 1 };

describe("the pointcut language", () => {
  let types, shadows;
  before(() => {
    ({ types } = build(files, { node: true }).compilation.model);
    shadows = [...types.all()]
      .filter(({ origin, kind }) => origin === "project" && kind === "class")
      .flatMap((type) => type.members.methods.map((method) => ({ method, declaring: selfType(type) })));
  });

  const label = ({ declaring, method }) => `${types.get(declaring.key).name}.${method.name}`;
  function compile(expression) {
    const findings = [];
    return { pointcut: compilePointcut(types, expression, { at, report: (each) => findings.push(each) }), findings };
  }
  function select(expression) {
    const { pointcut, findings } = compile(expression);
    expect(findings).to.deep.equal([]);
    return shadows.filter((shadow) => pointcut.match(shadow)).map((shadow) => label(shadow).replace("Shapes.", ""));
  }

  const selections = {
    "execution(async * *(..))": ["load"],
    "execution(!async Promise *(..))": ["promised"],
    "execution(Promise<Order> *(..))": ["load"],
    "execution(Promise<Entity> *(..))": [],
    "execution(Promise<Entity+> *(..))": ["load"],
    "execution(Promise<*[]> *(..))": ["promised"],
    "execution(Promise<Array<Named+>> *(..))": ["promised"],
    "execution(Order[] *(..))": ["list"],
    "execution(Purchase[] *(..))": ["list"],
    "execution(number[][] *(..))": ["grid"],
    "execution(Array *(..))": ["list", "grid"],
    "execution(Order | undefined *(..))": ["find"],
    "execution(Order *(..))": [],
    "execution(* *(string, number))": ["optional"],
    "execution(* *(.., number?))": ["optional", "defaulted"],
    "execution(* *(*, number | undefined))": ["optional"],
    "execution(* *(...string[]))": ["rest"],
    "execution(* *(string...))": ["rest"],
    "execution(* *(string[]))": ["rest"],
    "execution(* *(Port))": ["listen"],
    "execution(* *(number))": ["defaulted", "listen"],
    "execution(* *(number+))": ["defaulted", "listen", "level"],
    "execution(* *('fast'))": ["mode"],
    "execution(* *(Function))": ["callback"],
    "execution(* *(events.EventEmitter))": ["emitter"],
    "execution(* *(events.*))": ["emitter"],
    "execution(* #*(..))": ["#secret"],
    "execution(* Store.*(..))": ["Orders.put", "Texts.put"],
    "execution(* Store<Order>.*(..))": ["Orders.put"],
    "execution(* keep(Entity))": ["Base.keep"],
    "within(Store<string>+)": ["Texts.put"],
    "target(Store<Entity+>)": ["Orders.put"],
    "within(order-desk.*)": ["Dashed.m"],
    "within(api.v1.2.*)": ["Dotted.m"],
    "within(api.*.Dotted)": ["Dotted.m"],
    "within(заказы..*)": ["Cyrillic.m"],
    "within('my (app)'.*)": ["Spaced.m"],
    "within(Twin)": ["Twin.one", "Twin.two"],
    "within(two.Twin)": ["Twin.two"],
    "within(Twin) and not within(one.*)": ["Twin.two"],
    "within(Dashed or Dotted)": ["Dashed.m", "Dotted.m"],
    "within(Shapes) AND args(string, number)": ["optional"],
    "args(Entity)": ["Base.keep", "Orders.put"],
  };
  for (const [expression, expected] of Object.entries(selections)) {
    it(expression, () => expect(select(expression)).to.have.members(expected));
  }

  it("leaves a test only where the declared types do not decide", () => {
    const testOn = (expression, name) =>
      compile(expression).pointcut.match(shadows.find((each) => label(each) === name));
    expect(testOn("args(Entity)", "Orders.put").test).to.equal(undefined);
    expect(testOn("args(Order)", "Base.keep").test).to.include({ kind: "instanceof" });
    expect(testOn("args(string, ..)", "Shapes.optional").test).to.equal(undefined);
    expect(testOn("args(User)", "Orders.put")).to.equal(undefined);
  });

  it("says why a method does not match", () => {
    const reasons = (expression, name) =>
      compile(expression)
        .pointcut.explain(shadows.find((each) => label(each) === name))
        .map(({ reason }) => reason);
    expect(reasons("execution(private Order api..*.load()) && args(*)", "Shapes.load")).to.deep.equal([
      "its class shop.Shapes does not match api..*",
      "it returns Promise<Order>, not Order",
      "it is not private",
      "it takes 0 arguments, which does not match args(*)",
    ]);
    expect(reasons("within(Store)", "Texts.put")[0]).to.include("within(Store+)");
    expect(reasons("within(Texts)", "Texts.put")).to.deep.equal([]);
  });

  it("has type patterns on their own", () => {
    const orders = selfType([...types.all()].find(({ name }) => name === "Orders"));
    expect(typePattern(types, "Store+ && !Texts").matches(orders)).to.equal(true);
    expect(typePattern(types, "api..*").matches(orders)).to.equal(false);
    expect(typePattern(types, "Stoer+").problem).to.include("Did you mean 'Store'?");
  });

  it("refuses what is too long or too deep", () => {
    const nested = (depth) => `${"(".repeat(depth)}within(*)${")".repeat(depth)}`;
    const tooLarge = [
      `within(${"a".repeat(10_000)}*)`,
      nested(101),
      `${"!".repeat(9000)}within(*)`,
      `within(${"Promise<".repeat(1000)}*${">".repeat(1000)})`,
      `within(*${"[]".repeat(4000)})`,
    ];
    for (const expression of tooLarge)
      expect(compile(expression).findings.map(({ id }) => id)).to.deep.equal(["pointcut-too-large"]);
    expect(select(nested(100))).to.have.length(shadows.length);
    expect(select(Array(600).fill("within(Twin)").join("||"))).to.have.length(2);
  });

  it("ends on patterns that would make a backtracking matcher run for ever", () => {
    expect(select(`execution(* ${"*a".repeat(40)}*b*(..))`)).to.deep.equal([]);
    expect(select(`within(${"*..".repeat(1500)}*)`)).to.deep.equal([]);
    expect(select(`execution(* *(${".., *, ".repeat(1000)}..))`)).to.deep.equal([]);
  });

  it("gives a pointcut or one finding for any string", () => {
    const words =
      "execution within args this target bean @annotation @within ( ) ( ) * .. . ... + ! && || | and not , < > [] ? @ ' \" Order string shop public # 1 - /";
    const soup = fc
      .array(fc.constantFrom(" ", "\n", ...words.split(" ")), { maxLength: 14 })
      .map((parts) => parts.join(""));
    const valid = fc.constantFrom(...Object.keys(selections), ...recorded.cases.map(({ expression }) => expression));
    const damaged = fc
      .tuple(valid, fc.nat(), fc.nat(4), soup)
      .map(
        ([text, place, cut, patch]) =>
          text.slice(0, place % text.length) + patch.slice(0, 5) + text.slice((place % text.length) + cut),
      );
    const survives = (expression) => {
      const { pointcut, findings } = compile(expression);
      expect(findings).to.have.length(pointcut ? 0 : 1);
      for (const shadow of pointcut ? shadows : [])
        expect(pointcut.explain(shadow).length === 0).to.equal(!!pointcut.match(shadow));
    };
    fc.assert(fc.property(fc.oneof(fc.string({ unit: "binary" }), soup, damaged, damaged), survives), {
      seed: 31415,
      numRuns: 4000,
    });
  });
});
