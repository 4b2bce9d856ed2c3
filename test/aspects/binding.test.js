import { expect } from "chai";
import { scenarios } from "./scenarios.js";

scenarios("what advice is given", (scenario) => {
  scenario(
    "arguments, the target and the signature",
    `interface Cart { id: number }
    interface Seller { sell(cart: Cart, count: number): void }
    @Aspect() class Watch {
      @Before("args(cart, ..) && target(seller) && args(.., count)")
      see(call: JoinPoint, count: number, seller: Seller, cart: Cart) { log.push(count, seller, cart, call.target, call.args, call.signature); }
    }
    @Service() class Shop implements Seller { sell(cart: Cart, count: number) {} other(count: number) {} }`,
    ({ bean, log }) => {
      const shop = bean("shop");
      shop.other(1);
      shop.sell({ id: 7 }, 2);
      expect(log.slice(0, 5)).to.deep.equal([2, shop, { id: 7 }, shop, [{ id: 7 }, 2]]);
      expect(log[1]).to.equal(shop);
      expect(log[5]).to.deep.include({ name: "sell", declaringType: "Shop", parameterNames: ["cart", "count"] });
      expect(log[5].declaringTypeName).to.match(/^s\d+\.Shop$/);
    },
  );

  scenario(
    "args on a wider declared type tests each call",
    {
      "model.ts": `export class Entity {} export interface Billable {} export class Invoice extends Entity implements Billable {}
        export interface Note { text: string } export type Id = string | number;`,
      "app.ts": `import { Entity, Invoice, type Billable, type Id, type Note } from "./model.js";
      export { Entity, Invoice };
      @Aspect() class Watch {
        @Before("execution(* save(..)) && args(invoice)") a(invoice: Invoice) { log.push("invoice"); }
        @Before("execution(* save(..)) && args(HERE.Billable)") b() { log.push("billable"); }
        @Before("execution(* save(..)) && !args(HERE.Invoice)") c() { log.push("other"); }
        @Around("execution(* find(..)) && args(id)") d(call: ProceedingJoinPoint, id: string) { return call.proceed([id.toUpperCase()]); }
        @Before("execution(* note(..)) && args(note)") e(note: Note) { log.push(note.text); }
        @Before("execution(* any(..)) && (args(Date) || args(*[]) || args('x') || args(Function))") f(call: JoinPoint) { log.push(call.args[0]); }
      }
      @Service() class Books {
        save(entity: Entity) {}
        find(id: Id) { return id; }
        note(note: Note | null) {}
        any(value: unknown) {}
      }`,
    },
    ({ bean, log, Entity, Invoice }) => {
      const books = bean("books");
      books.save(new Invoice());
      books.save(new Entity());
      expect(log.splice(0)).to.deep.equal(["invoice", "billable", "other"]);
      expect([books.find("a"), books.find(1)]).to.deep.equal(["A", 1]);
      for (const note of [null, { text: "hello" }]) books.note(note);
      const wanted = [new Date(0), [1], "x", Math.abs];
      for (const value of [...wanted, "y", 1, null, {}]) books.any(value);
      expect(log).to.deep.equal(["hello", ...wanted]);
    },
  );

  scenario(
    "args counts the arguments of optional and rest parameters",
    `@Aspect() class Watch {
      @Before("execution(* page(..)) && args(*)") one() { log.push("one"); }
      @Before("execution(* page(..)) && args(*, size)") two(size: number) { log.push(size); }
      @Before("execution(* tag(..)) && args(.., last)") three(last: string) { log.push(last); }
    }
    @Service() class Lists { page(name: string, size?: number) {} tag(id: number, ...tags: string[]) {} }`,
    ({ bean, log }) => {
      for (const args of [["a"], ["a", 5], ["a", undefined]]) bean("lists").page(...args);
      for (const args of [[1], [1, "x"], [1, "x", "y"]]) bean("lists").tag(...args);
      expect(log).to.deep.equal(["one", 5, "x", "y"]);
    },
  );

  scenario(
    "returning and throwing filter by type",
    `class Missing extends Error {} class Gone extends Missing {}
    export const errors = [new Gone("gone"), new TypeError("type"), "text"];
    @Aspect() class Watch {
      @AfterReturning({ pointcut: "within(HERE.Store)", returning: "text" }) a(text: string) { log.push(text); }
      @AfterThrowing("within(HERE.Store)", { throwing: "error" }) b(error: Missing) { log.push("missing"); }
      @AfterThrowing("within(HERE.Store)", { throwing: "error" }) c(error: RangeError | TypeError) { log.push("built-in"); }
    }
    @Service() class Store {
      count() { return 1; }
      async name() { return "name"; }
      async echo(value: string | number) { return value; }
      fail(error: unknown): void { throw error; }
    }`,
    async ({ bean, log, errors }) => {
      const store = bean("store");
      await Promise.all([store.count(), store.name(), store.echo(1), store.echo("echo")]);
      for (const error of errors) expect(() => store.fail(error)).to.throw();
      expect(log).to.deep.equal(["name", "echo", "missing", "built-in"]);
    },
  );

  scenario(
    "an annotation's attributes, however the parameter names it",
    {
      "meta.ts": `export interface Limit { perSecond: number }
        export const Audited = annotation<{ level: "low" | "high"; tags?: string[] }>();
        export const Limited = annotation<Limit>();
        export const Flagged = annotation();
        export const Keyed = annotation<{ key: (id: number) => string; error: typeof Error }>();`,
      "watch.ts": `import { Audited, Flagged, Keyed, type Limit } from "./meta.js";
        @Aspect() class Watch {
          @Before("@annotation(audit) || @within(audit)") a(audit: AttributesOf<typeof Audited>) { log.push(audit); }
          @Before("@annotation(rate)") b(rate: Limit) { log.push(rate.perSecond); }
          @Before("@annotation(audited)") c(audited: { level: string }) { log.push(audited.level); }
          @Before("@annotation(flag)") d(flag: AttributesOf<typeof Flagged>) { log.push(flag); }
          @Before("@annotation(keyed) && args(id)") e({ signature }: JoinPoint, keyed: AttributesOf<typeof Keyed>, id: number) { log.push(keyed.key(id), keyed.error); }
        }`,
      "bank.ts": `import { Audited, Flagged, Keyed, Limited } from "./meta.js";
        const prefix = ["acc"].map((text) => text + "-")[0];
        @Service() @Audited({ level: "low" }) class Bank {
          @Audited({ level: "high", tags: ["money"] }) pay() {}
          look() {}
        }
        @Service() class Desk {
          @Limited({ perSecond: 5 }) @Flagged ask() {}
          @Keyed({ key: (id) => prefix + id, error: Error }) find(id: number) {}
        }`,
    },
    ({ bean, log }) => {
      bean("bank").pay();
      bean("bank").look();
      expect(log.splice(0)).to.deep.equal([{ level: "high", tags: ["money"] }, "high", { level: "low" }]);
      bean("desk").ask();
      bean("desk").find(3);
      expect(log).to.deep.equal([5, {}, "acc-3", Error]);
    },
  );

  scenario(
    "composed annotations stand for their parts, attributes included",
    `const Timed = annotation<{ unit: string; clock?: () => number }>();
    const Measured = annotation(Timed({ unit: "ms", clock: () => 42 }));
    const UseCase = annotation(Service, Measured);
    @Aspect() class Watch {
      @Before("@within(timed)") a(timed: AttributesOf<typeof Timed>) { log.push(timed.unit, timed.clock?.()); }
      @Before("@target(HERE.UseCase)") b() { log.push("use case"); }
    }
    @UseCase class Checkout { run() {} }
    @UseCase() @Timed({ unit: "s" }) class Refund { run() {} }`,
    ({ bean, log }) => {
      bean("checkout").run();
      bean("refund").run();
      expect(log).to.deep.equal(["ms", 42, "use case", "s", undefined, "use case"]);
    },
  );

  scenario(
    "another library's decorator is matched, and its argument bound",
    `const Route = (_: string) => (..._args: unknown[]): void => {};
    const Cached = (_: { seconds: number }) => (..._args: unknown[]): void => {};
    @Aspect() class Watch {
      @Before("@annotation(HERE.Route)") a(call: JoinPoint) { log.push(call.signature.name); }
      @Before("@annotation(cached)") b(cached: { seconds: number }) { log.push(cached.seconds); }
    }
    @Service() class Api { @Route("/a") a() {} @Cached({ seconds: 9 }) b() {} }`,
    ({ bean, log }) => {
      bean("api").a();
      bean("api").b();
      expect(log).to.deep.equal(["a", 9]);
    },
  );

  scenario(
    "named pointcuts across files, with parameters",
    {
      "where.ts": `export class Doc {} export class Memo extends Doc {}
        const SAVES = "execution(* save*(..))";
        export class Where {
          @Pointcut(SAVES) static saves() {}
          @Pointcut("saves() and args(doc, ..)") saving(doc: Doc) {}
        }`,
      "app.ts": `import { Doc, Memo } from "./where.js";
        export { Doc, Memo };
        @Aspect() class Watch {
          @Pointcut("HERE.Where.saving(item) && bean(*ocs)") mine(item: Doc) {}
          @Before("mine(memo)") a(memo: Memo) { log.push(memo); }
          @Before("Where.saving(*)") b() { log.push("any"); }
        }
        @Service() class Docs { save(doc: Doc) {} saveText(text: string) {} }`,
    },
    ({ bean, log, Doc, Memo }) => {
      const memo = new Memo();
      bean("docs").save(memo);
      bean("docs").save(new Doc());
      bean("docs").saveText("");
      expect(log).to.deep.equal([memo, "any", "any"]);
    },
  );

  scenario(
    "abstract aspects take their pointcuts from each concrete aspect",
    {
      "base.ts": `export abstract class Logging<T> {
          protected abstract readonly label: string;
          abstract scope(): void;
          @Pointcut("") unless() {}
          @Pointcut("execution(public * *(..))") visible() {}
          @Before("scope() && visible() && !unless() && args(value)") see(value: T) { log.push(this.label + value); }
        }`,
      "app.ts": `import { Logging } from "./base.js";
        @Aspect() class Numbers extends Logging<number> {
          protected readonly label = "n";
          @Pointcut("within(HERE.Calc)") scope() {}
          @Pointcut("execution(* skip(..))") override unless() {}
        }
        @Aspect() class Texts extends Logging<string> {
          protected readonly label = "t";
          @Pointcut("within(*)") scope() {}
          @Pointcut("bean(none)") override unless() {}
          @Pointcut("Logging.visible() || execution(* hidden(..))") override visible() {}
        }
        @Service() class Calc { add(n: number) {} skip(n: number) {} say(text: string) {} private hidden(text: string) {} }`,
    },
    ({ bean, log }) => {
      for (const [method, value] of Object.entries({ add: 1, skip: 2, say: "a", hidden: "b" }))
        bean("calc")[method](value);
      expect(log).to.deep.equal(["n1", "ta", "tb"]);
    },
  );

  scenario(
    "an inherited body is matched with the bean's type arguments, class and name",
    `class Item {}
    class Repo<T> { put(value: T) {} }
    @Service() class Items extends Repo<Item> {}
    @Service(["words", "vocabulary"]) class Words extends Repo<string> {}
    @Aspect() class Watch {
      @Before("execution(* put(HERE.Item))") a() { log.push("item"); }
      @Before("this(HERE.Words)") b() { log.push("words"); }
      @Before("bean(vocab*)") c() { log.push("alias"); }
    }`,
    ({ bean, log }) => {
      bean("items").put({});
      bean("words").put("");
      expect(log).to.deep.equal(["item", "words", "alias"]);
    },
  );
});
