import { expect } from "chai";
import fc from "fast-check";
import { z } from "zod";
import { createContext } from "../../dist/runtime/index.js";
import { createTestContext } from "../../dist/runtime/testing/index.js";
import { Validated, ValidationError } from "../../dist/runtime/validation/index.js";
import { expectFindings, fixture } from "../support/project.js";

const nested = (depth, wrap, inside = 1) => Array.from({ length: depth }).reduce((inner) => wrap(inner), inside);

async function problemsOf(call) {
  try {
    await call();
    return [];
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    return error.problems.map(({ path, message }) => `${path} ${message}`);
  }
}

describe("@Validated", () => {
  let app, context, orders;
  const order = () => ({
    id: "a",
    lines: [{ sku: "sku-1", quantity: 2 }],
    payment: { kind: "cash", amount: 5 },
    note: null,
  });
  before(async () => {
    app = await expectFindings(fixture("validation"), { node: true }).load();
    context = await createContext(app.App);
    orders = context.getBean(app.Orders);
  });

  it("lets valid arguments through, with keys that the type does not declare", async () => {
    expect(await orders.place({ ...order(), priority: 1, labels: { a: 1 }, extra: true })).to.equal(1);
  });

  it("reports every problem with its path and no value, and does not run the method", async () => {
    const lines = [order().lines[0], { sku: "secret", quantity: "secret" }, null];
    const bad = { lines, payment: { kind: "card", number: 4111 }, priority: 7, note: 1, labels: { "a b": "secret" } };
    const calls = orders.calls;
    const error = await orders.place(bad, NaN).catch((thrown) => thrown);
    expect(error.problems.map(({ path, message }) => `${path} ${message}`)).to.deep.equal([
      "order.id is required",
      "order.lines[1].sku must be text of the form sku-<number>",
      "order.lines[1].quantity must be a number",
      "order.lines[2] must be an object",
      "order.payment.number must be a string",
      "order.priority must be 0 or 1",
      "order.note must be null or a string",
      'order.labels["a b"] must be a number',
      "copies must be a number",
    ]);
    expect(error.message).to.match(/^Invalid arguments of Orders\.place: order\.id: is required; /);
    expect(JSON.stringify(error) + error.stack).not.to.match(/secret|4111/);
    expect([error.status, orders.calls]).to.deep.equal([400, calls]);
  });

  it("names the field that tells a union's members apart", async () => {
    expect(await problemsOf(() => orders.place({ ...order(), payment: { kind: "gold" } }))).to.deep.equal([
      'order.payment.kind must be "card", "cash" or "voucher"',
    ]);
  });

  it("agrees with a schema that is written by hand for the same type", async () => {
    const schema = z.object({
      id: z.string(),
      lines: z.array(z.object({ sku: z.string().regex(/^sku-\d+$/), quantity: z.number() })),
      payment: z.union([
        z.object({ kind: z.literal("card"), number: z.string() }),
        z.object({ kind: z.enum(["cash", "voucher"]), amount: z.number() }),
      ]),
      priority: z.literal([0, 1]).optional(),
      note: z.string().nullable(),
      labels: z.record(z.string(), z.number()).optional(),
    });
    const paths = ["id", "lines", "lines.0", "lines.0.sku", "lines.0.quantity", "payment", "payment.kind"];
    const change = fc.tuple(
      fc.constantFrom(...paths, "payment.amount", "payment.number", "priority", "note", "labels", "labels.a"),
      fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constantFrom(undefined, 0, 1, "card", "voucher", "sku-2", Infinity)),
    );
    const agrees = async (changes) => {
      const value = { ...order(), labels: {} };
      for (const [path, changed] of structuredClone(changes)) {
        const keys = path.split(".");
        const holder = keys.slice(0, -1).reduce((object, key) => object?.[key], value);
        if (typeof holder === "object" && holder) holder[keys.at(-1)] = changed;
      }
      const problems = await problemsOf(() => orders.place(value));
      expect(problems.length === 0).to.equal(schema.safeParse(value).success);
      expect(await problemsOf(() => orders.placeWithExtra(value))).to.deep.equal(problems);
    };
    await fc.assert(fc.asyncProperty(fc.array(change, { maxLength: 2 }), agrees), { seed: 21, numRuns: 1500 });
  });

  it("checks dates, sets, maps, bytes and classes that have methods", async () => {
    orders.builtIns(new Date(), new Set([1n]), new Map([["a", new app.Money(1)]]), Buffer.from("a"));
    const prices = new Map([
      ["secret", { cents: 1 }],
      [2, new app.Money("1")],
    ]);
    expect(await problemsOf(() => orders.builtIns(new Date(NaN), new Set([1n, 2]), prices, []))).to.deep.equal([
      "at must be a valid Date",
      "ids[1] must be a bigint",
      "prices[0][1] must be an instance of Money",
      "prices[1][0] must be a string",
      "prices[1][1].cents must be a number",
      "bytes must be an instance of Uint8Array",
    ]);
  });

  it("checks tuples, generic and mapped types, rest parameters and constraints", async () => {
    orders.lists(["a"], {}, 1, 2);
    expect(await problemsOf(() => orders.lists(["a", 1, 2], { items: [0] }, 1, "2"))).to.deep.equal([
      "pair must have 1 to 2 items",
      "page.items[0] must be true or false",
      "rest[1] must be a number",
    ]);
    expect(await problemsOf(() => orders.generic({ id: "1" }))).to.deep.equal(["id must be a number"]);
  });

  it("takes a plain object for a class of plain data, and with `exact` refuses other keys", async () => {
    orders.exact({ street: "a" }, { "x-a": "b" });
    expect(await problemsOf(() => orders.exact({ street: "a", admin: true }, { "x-a": 1, y: "b" }))).to.deep.equal([
      "address.admin is not a known key",
      'labels["x-a"] must be a string',
      "labels.y is not a known key",
    ]);
  });

  it("treats __proto__ and constructor as ordinary keys", async () => {
    orders.inherited({});
    const labels = JSON.parse('{ "__proto__": { "admin": true } }');
    expect(await problemsOf(() => orders.place({ ...order(), labels }))).to.deep.equal([
      "order.labels.__proto__ must be a number",
    ]);
    expect(
      await problemsOf(() => orders.inherited(JSON.parse('{ "__proto__": "a", "constructor": 1 }'))),
    ).to.deep.equal(["value.__proto__ must be a number", "value.constructor must be a string"]);
    expect(await problemsOf(() => orders.exact(JSON.parse('{ "__proto__": { "street": "a" } }')))).to.deep.equal([
      "address.street is required",
      "address.__proto__ is not a known key",
    ]);
  });

  it("stops at the depth, for typed and untyped data and for cycles", async () => {
    const deep = (path) => [`${path}${"[0]".repeat(8)} is nested more than 8 levels deep`];
    const inArrays = (depth) => nested(depth, (inner) => [inner]);
    const cycle = [];
    cycle.push(cycle, cycle);
    orders.json(inArrays(8), inArrays(8));
    for (const value of [inArrays(9), inArrays(100_000), cycle]) {
      expect(await problemsOf(() => orders.json(value))).to.deep.equal(deep("value"));
      expect(await problemsOf(() => orders.json(1, value))).to.deep.equal(deep("anything"));
    }
    const [problem] = await problemsOf(() => orders.zod({ email: "a@b.cd", age: 20, extra: inArrays(100_000) }));
    expect(problem).to.include("is nested more than 64 levels deep");
  });

  it("looks at each part of a value only a few times, however unions nest", async () => {
    let looks = 0;
    const level = (next) => ({
      b: true,
      get next() {
        looks++;
        return next;
      },
    });
    orders.twisted(nested(40, level, { b: true }));
    expect(await problemsOf(() => orders.twisted(nested(40, level, {})))).to.have.length(1);
    expect(looks).to.be.below(10_000);
  });

  it("lists all of very many problems, and shows ten in its message", async () => {
    const error = await orders.place({ ...order(), lines: Array(200_000).fill(0) }).catch((thrown) => thrown);
    expect(error.problems).to.have.length(200_000);
    expect(error.message).to.match(/; and 199990 more$/);
  });

  it("leaves out the parameters that it is told to skip", async () => {
    orders.withCallback("a", () => {});
    expect(await problemsOf(() => orders.withCallback(1, () => {}))).to.deep.equal(["id must be a string"]);
  });

  it("adds a schema's problems to the type's, once for each path, and leaves the argument as it is", async () => {
    const user = { email: "a@b.cd", age: 20, nickname: "a" };
    expect(orders.zod(user)).to.equal(user);
    expect(await problemsOf(() => orders.zod({ email: "no", age: "old", nickname: 1 }))).to.deep.equal([
      "user.age must be a number",
      "user.nickname must be a string",
      "user.email Invalid email address",
    ]);
    expect(await problemsOf(() => orders.onlySchema(undefined))).to.have.length(1);
  });

  it("takes the value out of a schema's messages", async () => {
    orders.valibot("a@b.cd");
    expect(await problemsOf(() => orders.valibot("secret", "12345"))).to.deep.equal([
      "email Invalid email",
      "pin … is no PIN",
    ]);
  });

  it("awaits an async schema, where the method is async", async () => {
    expect(await orders.register("free")).to.equal("free");
    expect(await problemsOf(() => orders.register("taken"))).to.deep.equal(["name is in use"]);
    expect(() => orders.cannotWait("a")).to.throw("A schema of Orders.cannotWait is async");
  });

  it("on a class, checks its public methods", () => {
    expect(context.getBean(app.Whole).add(1, 2)).to.equal(3);
    expect(() => context.getBean(app.Whole).add("1", 2)).to.throw(ValidationError, "Whole.add: a: must be a number");
  });

  it("works on a factory's result, by its declared type, and on the settings that a factory binds", async () => {
    expect(context.getBean("shelf").put(1)).to.equal(1);
    expect(await problemsOf(() => context.getBean("shelf").put("1", 2))).to.deep.equal([
      "item must be a number",
      "label must be a string",
    ]);
    const error = await createContext(app.App, { properties: { "pool.size": "0" } }).catch((thrown) => thrown);
    expect(error.message).to.include("Invalid settings: pool.size");
  });

  it("checks settings when the context starts, and shows no value", async () => {
    const properties = { "mail.port": "70000", "mail.password": "secret" };
    const error = await createContext(app.App, { properties }).catch((thrown) => thrown);
    expect(error.cause.problems.map(({ path }) => path)).to.deep.equal(["mail.port", "mail.password"]);
    expect(error.message)
      .to.include("Invalid settings: mail.port: Too big")
      .and.not.match(/secret|70000/);
  });

  it("can be switched off in a test", async () => {
    const off = await createTestContext(app.App, { withoutAspects: Validated, properties: { "mail.port": "70000" } });
    expect(off.getBean(app.Whole).add("1", 2)).to.equal("12");
  });
});
