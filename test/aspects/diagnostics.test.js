import { expect } from "chai";
import { attempt, expectFindings } from "../support/project.js";
import { IMPORTS } from "./scenarios.js";

const withImports = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, `${IMPORTS} ${text}`]));

const SHOP = {
  "app.ts": "@Application() export class App {}",
  "shop/orders.ts": `
    export class Cart {}
    export interface Note { text: string }
    export const Audited = annotation<{ level: string; tag?: string }>();
    @Service() export class OrderService {
      @Audited({ level: "high" }) place(cart: Cart): number { return 1; }
      async ship(): Promise<void> {}
      async quote(): Promise<number> { return 1; }
      clear(): void {}
      accept(value: unknown): void {}
      note(note: Note): void {}
      *lines() {}
      static create(): void {}
    }
    export class Calculator { total(): number { return 0; } }`,
};

/** Builds the shop with more files, and gives the message of the finding at the line that holds some text. */
function check(files, settings) {
  const all = withImports({ ...SHOP, ...files });
  const { findings } = expectFindings(all, settings);
  const lineOf = ({ at }) => all[at.file.slice("src/".length)].split("\n")[at.line - 1];
  const finding = (text) => findings.find((each) => lineOf(each).includes(text));
  return { finding, message: (text) => finding(text).message, all, lineOf };
}

describe("diagnostics of aspects", () => {
  describe("for a pointcut that cannot be read", () => {
    let found;
    before(() => {
      found = check({
        "where.ts": `
          export const BROKEN = "within(shop..*) && && args()"; // error: pointcut-syntax
          export class Where {
            @Pointcut("within(shop.*)") services() {}
            @Pointcut("args(cart)") carts(cart: object) {}
            @Pointcut("within(Nowhere)") unused() {} // error: unknown-type
            @Pointcut("args(*)") unbinding(value: string) {} // error: unbound-parameter
            @Pointcut("loop() || args()") loop() {} // error: circular-pointcut
          }`,
        "large.ts": `
          export class Doubling {
            @Pointcut("${"within(*) || ".repeat(300)}args()") small() {}
            @Pointcut("${"small() && ".repeat(30)}args()") large() {} // error: pointcut-too-large
          }`,
        "faults.ts": `import { BROKEN } from "./where.js"; import type { Audited, Cart, Note } from "./shop/orders.js";
          @Aspect() class Faults {
            @Before(BROKEN) constant() {}
            @Before(\`within(shop..*)
              && execution(* *(string number))\`) lines() {} // error: pointcut-syntax
            @Before("call(* *(..))") unsupported() {} // error: pointcut-syntax
            @Before("within(shop/orders/*)") slashes() {} // error: pointcut-syntax
            @Before("within(shop.OrderServise)") typo() {} // error: unknown-type
            @Before("within(shop)") folder() {} // error: unknown-type
            @Before("args(int)") java() {} // error: unknown-type
            @Before("args(baskt)") parameter(basket: Cart) {} // error: unknown-type
            @Before("@annotation(Audted)") annotated() {} // error: unknown-annotation
            @Before("Where.servics()") named() {} // error: unknown-pointcut
            @Before("services()") unqualified() {} // error: unknown-pointcut
            @Before("Where.carts()") arity() {} // error: invalid-binding
            @Before("!args(cart)") negated(cart: Cart) {} // error: invalid-binding
            @Before("args(cart) || args()") oneSided(cart: Cart) {} // error: invalid-binding
            @Before("args(cart, ..) || args(*, cart)") uneven(cart: Cart) {} // error: invalid-binding
            @Before("args(cart) && target(cart)") twice(cart: Cart) {} // error: invalid-binding
            @Before("@annotation(what)") mystery(what: object) {} // error: invalid-binding
            @Before("within(shop.*)") loose(cart: Cart) {} // error: unbound-parameter
            @Before("@annotation(audited)") wrong(audited: { level: number }) {} // error: attribute-mismatch
            @Before("@annotation(audited)") sure(audited: { tag: string }) {} // error: attribute-mismatch
            @Before("within(shop.*)") proceeds(call: ProceedingJoinPoint) {} // error: invalid-advice
            @Before("args(cart)") second(cart: Cart, call: JoinPoint) {} // error: invalid-advice
            @AfterReturning("within(shop.*)", { returning: "reslt" }) returns(result: unknown) {} // error: invalid-advice
            @AfterThrowing("within(shop.*)", { throwing: "note" }) throws(note: Note) {} // error: invalid-advice
            @Before("within(shop.*)") *lazy() {} // error: invalid-advice
            @Before("within(shop.*)") #hidden() {} // error: invalid-advice
            @Before(String(Math.random())) random() {} // error: not-constant
            @Before("within(shop.*) && args(note)") untestable(note: Note) {} // warning: untestable-type
          }
          abstract class Open { abstract scope(): void; @Before("scope()") open() {} } // error: unknown-pointcut
          @Aspect() class Closed extends Open { scope() {} }
          @Advisor("within(shop.*)") class NoInterceptor {} // error: invalid-advice`,
      });
    });

    it("points at the column inside the string, through constants and line breaks", () => {
      for (const [text, token] of [
        ["const BROKEN", "&& args"],
        ["lines()", "number))"],
        ["typo()", "shop.OrderServise"],
      ]) {
        const finding = found.finding(text);
        const { file, start, column } = finding.at;
        expect(found.all[file.slice("src/".length)].startsWith(token, start), text).to.equal(true);
        expect(found.lineOf(finding).startsWith(token, column - 1), text).to.equal(true);
      }
    });

    it("suggests what was meant", () => {
      const hints = {
        "typo()": "Did you mean 'shop.OrderService'?",
        "folder()": "Write shop.* for its types",
        "java()": "Did you mean 'number'?",
        "parameter(": "Did you mean 'basket'?",
        "annotated()": "Did you mean 'Audited'?",
        "named()": "Did you mean 'Where.services()'?",
        "unqualified()": "Did you mean 'Where.services()'?",
        "unsupported()": "call() is not supported",
        "returns(": "Did you mean 'result'?",
        "wrong(": "'level' is string, not number",
        "open()": "Closed.scope has no @Pointcut",
      };
      for (const [text, hint] of Object.entries(hints)) expect(found.message(text)).to.include(hint);
    });
  });

  it("shows near misses for advice that matches nothing", () => {
    const { message } = check({
      "idle.ts": `interface Marked {} class Mark implements Marked {}
        @Aspect() class Idle {
          @Before("execution(* plase(..))") typo() {} // warning: unmatched-advice
          @Before("execution(* total())") noBean() {} // warning: unmatched-advice
          @Before("execution(* create())") statics() {} // warning: unmatched-advice
          @Before("execution(number quote())") promised() {} // warning: unmatched-advice
          @Before("execution(* *.*.*Service.*(..))") depth() {} // warning: unmatched-advice
          @Before("@within(Audited)") level() {} // warning: unmatched-advice
          @Before("execution(* place(..)) && args(id)") bound(id: string) {} // warning: unmatched-advice
          @AfterReturning("execution(* place(..))", { returning: "text" }) result(text: string) {} // warning: unmatched-advice
          @Before("within(Idle)") self() {} // warning: unmatched-advice
          @DeclareParents("nowhere..*", Mark) marked!: Marked; // warning: unmatched-introduction
        }`,
    });
    const hints = {
      typo: "shop.OrderService.place, but its name does not match plase",
      noBean: "shop.Calculator.total, but Calculator is not a bean",
      statics: "static methods are never advised",
      promised: "it returns Promise<number>, not number",
      depth: "its class shop.OrderService does not match *.*.*Service",
      level: "@annotation(Audited) would find it",
      bound: "its parameter 'cart' is Cart, not string",
      result: "its result is number, while 'text' takes string",
      self: "aspects and post-processors are never advised",
    };
    for (const [name, hint] of Object.entries(hints)) expect(message(` ${name}(`)).to.include(hint);
  });

  it("fails the build for a warning only under strict", () => {
    const files = withImports({
      "app.ts": `@Application() class App {} @Aspect() class Idle { @Before("bean(none)") go() {} }`,
    });
    const severities = [{}, { strict: true }].map((plugin) =>
      attempt(files, { plugin }).findings.map(({ severity }) => severity),
    );
    expect(severities).to.deep.equal([["warning"], ["error"]]);
  });

  it("refuses advice that would change what callers get", () => {
    const { message } = check({
      "results.ts": `const on = { place: "execution(* place(..))", ship: "execution(* ship())", quote: "execution(* quote())", clear: "execution(* clear())" };
        function fail(): never { throw new Error(); }
        @Aspect() class Results {
          @Around(on.place) async a(call: ProceedingJoinPoint) { return call.proceed(); } // error: async-around
          @Around("execution(* lines())") b(call: ProceedingJoinPoint) { return Promise.resolve(call.proceed()); } // error: async-around
          @Around(on.clear) async c(call: ProceedingJoinPoint) { call.proceed(); } // warning: unawaited-advice
          @Before(on.place) async d() {} // warning: unawaited-advice
          @Around(on.place) e(call: ProceedingJoinPoint) { call.proceed(); } // error: dropped-result
          @Around(on.quote) async f(call: ProceedingJoinPoint) { await call.proceed(); } // error: dropped-result
          @Around(on.ship) g(call: ProceedingJoinPoint) { call.proceed(); } // error: dropped-result
          @Around(on.place) h(call: ProceedingJoinPoint) { if (call.args[0]) return 0; call.proceed(); } // error: dropped-result
          @Around(on.place) i(call: ProceedingJoinPoint) { console.log(call); } // error: dropped-result
          @Around(on.place) j(call: ProceedingJoinPoint) { try { return call.proceed(); } catch (error) { console.log(error); } } // error: dropped-result
          @Around(on.quote) async k(call: ProceedingJoinPoint) { if (call.args[0]) return call.proceed(); } // error: dropped-result
          @Around(on.place) l(call: ProceedingJoinPoint): unknown { return Promise.resolve(call.proceed()); } // error: async-around
          @Around("bean(numbers) && execution(* first())") async m(call: ProceedingJoinPoint) { return call.proceed(); } // error: async-around
          @Around("execution(* read(..))") async n(call: ProceedingJoinPoint) { return call.proceed(); } // error: async-around
          @Around("execution(* parse())") async o(call: ProceedingJoinPoint) { return call.proceed(); } // warning: async-around-unknown
          @Around("bean(pending) || execution(* either())") async later(call: ProceedingJoinPoint) { return call.proceed(); }
          @Around("execution(* find()) || " + on.ship) swallows(call: ProceedingJoinPoint) { try { return call.proceed(); } catch {} }
          @Around(on.place) rethrows(call: ProceedingJoinPoint) { try { return call.proceed(); } catch { fail(); } }
          @Around(on.place) retries(call: ProceedingJoinPoint) { for (const last of [false, true]) try { return call.proceed(); } catch (error) { if (last) throw error; } }
          @Around(on.ship) async fine(call: ProceedingJoinPoint) { await call.proceed(); }
          @Around(on.clear) alsoFine(call: ProceedingJoinPoint) { call.proceed(); }
          @Around(on.place) refuses() { fail(); }
          @Around(on.place) twice(call: ProceedingJoinPoint) { call.proceed(); return call.proceed(); }
        }
        class Holder<T> { value!: T; first(): T { return this.value; } }
        @Service() class Pending extends Holder<Promise<number>> {}
        @Service() class Numbers extends Holder<number> {
          read(): string; read(later: true): Promise<string>; read(): unknown { return ""; }
          parse() { return JSON.parse("1"); }
          either<T>(): T | Promise<T> { return fail(); }
          find(): number | undefined { return 1; }
        }
        declare const console: { log(value: unknown): void };`,
    });
    expect(message(" a(")).to.include("OrderService.place, which returns number");
  });

  it("reports annotations and advice that cannot take effect", () => {
    check({
      "idle.ts": `import { Audited } from "./shop/orders.js";
        const Sensitive = annotation();
        const Route = () => (..._: unknown[]) => {};
        const Endpoint = annotation(Service, Route()); // error: foreign-annotation-part
        class Loose { @Audited({ level: "x" }) run() {} } // warning: idle-annotation
        @Audited({ level: "x" }) class Whole {} // warning: idle-annotation
        const Both = annotation(Audited({ level: "x" }));
        class Composed { @Both run() {} } // warning: idle-annotation
        @Sensitive class Card {}
        abstract class Base { @Audited({ level: "x" }) inherited(card: Card) {} }
        @Service() class Used extends Base {
          @Audited({ level: "x" }) static make() {} // error: misplaced-decorator
          @Audited({ level: "x" }) get size() { return 1; } // error: misplaced-decorator
        }
        @Component() class Forgot { @Before("within(shop.*)") go() {} } // error: not-an-aspect
        abstract class Unused { @Before("within(shop.*)") go() {} } // warning: idle-annotation
        @Aspect() class Own {
          @Before("execution(* *((@Sensitive *)))") go() {}
          @Audited({ level: "x" }) helper() {} // warning: idle-annotation
        }
        @Aspect() @Scope("job") class Scoped implements Ordered { getOrder() { return 1; } }
        @Aspect() @Scope("job", { proxy: false }) class Bare {} // error: scoped-aspect
        @Aspect() @Scope("job") class Asked implements Ordered { rank = 1; getOrder() { return this.rank; } } // error: scoped-aspect
        interface Marked {} class Shaped {} class Needy implements Marked { constructor(readonly size: number) {} }
        @Aspect() class Parents {
          @DeclareParents("shop.*", Shaped) a!: Marked; // error: invalid-introduction
          @DeclareParents("shop.*", Needy) b!: Marked; // error: invalid-introduction
          @DeclareParents({ value: "shop.*", defaultImpl: Shaped }) c!: string; // error: invalid-introduction
        }`,
    });
  });

  it("reports annotations that no advice reads, and advised methods that lose their object", () => {
    const { message } = check({
      "unread.ts": `
        const Role = annotation<{ name: string }>();
        const Timed = annotation();
        const Guarded = annotation();
        const Both = annotation();
        @Aspect() class Reader {
          @Before("@annotation(Timed) || @within(Guarded) || @annotation(Role) || @annotation(Audited)") a() {}
          @Before("@annotation(Both) || within(@Both *)") b() {}
        }
        @Timed // warning: annotation-level
        @Service() @Both class Page {
          @Guarded show() {} // warning: annotation-level
          @Role({ name: "a" })
          @Role({ name: "b" }) edit() {} // warning: repeated-annotation
        }
        interface Formatter { format(item: number): string }
        @Service() class Plain implements Formatter {
          constructor() { this.bound = this.bound.bind(this); }
          @Timed format(item: number) { return String(item); }
          @Timed bound(item: number) { return item; }
          @Timed arrow = (item: number) => item;
          unadvised(item: number) { return item; }
          all(items: number[]) {
            items.map(this.format); // warning: detached-method
            items.map(this.format, this);
            items.map(this.format.bind(this));
            return [this.format.name, this.bound, this.arrow, this.unadvised];
          }
        }
        export function routes(formatter: Formatter, other: { format(): void }) {
          const { format } = formatter; // warning: detached-method
          return { get: formatter.format, other: other.format }; // warning: detached-method
        }`,
    });
    expect(message("items.map(this.format);")).to.include(
      "Plain.format is taken off its object here, so calling it skips Reader.a",
    );
  });

  it("enforces @DeclareError and @DeclareWarning on every class, with or without an application", () => {
    const files = withImports({
      "rules.ts": `export const Unsafe = annotation();
        @Aspect() @DeclareError("@annotation(Unsafe) && !within(service..*)", "Only services may be unsafe.")
        export class Rules {
          @DeclareWarning("execution(public * web..*(..)) && args(unknown, ..) && !args(string, ..)") static readonly ids = "Take a string.";
          @DeclareError("bean(*)", "No.") static readonly beans = ""; // error: invalid-rule
        }`,
      "service/a.ts": `import { Unsafe } from "../rules.js"; export class Fine { @Unsafe run() {} }`,
      "web/a.ts": `import { Unsafe } from "../rules.js";
        export class Page {
          @Unsafe run() {} // error: declared-error
          static find(id: number) {} // warning: declared-warning
          show(id: string) {}
        }`,
      "web/a.test.ts": "export class Fake { find(id: number) {} }",
    });
    const { findings } = expectFindings(files);
    expect(findings.slice(1).map(({ message }) => message.split("\n")[0])).to.deep.equal([
      "Only services may be unsafe.",
      "Take a string.",
    ]);
    expect(findings[1].related[0].at.file).to.equal("src/rules.ts");
    expectFindings({ ...files, ...withImports({ "app.ts": "@Application() class App {}" }) });
  });

  it("for advice whose types are untrue of what it matches, and for introductions that clash", () => {
    const { message } = check({
      "types.ts": `import type { Note, OrderService } from "./shop/orders.js";
        interface Named { name: string; nick?: string }
        type Id = number & { brand: "id" };
        class Box<T> { open(): T { return null!; } }
        @Service() class User extends Box<Id> { get name() { return ""; } note(): Note | undefined { return undefined; } }
        @Aspect() class Types {
          @Before("execution(* place(..))") stranger(call: JoinPoint<Named>) {} // error: advice-target-type
          @Around("execution(* place(..))") literal(call: ProceedingJoinPoint<unknown, { id: 1 }>) { return call.proceed(); } // error: advice-target-type
          @Before("execution(* place(..))") own(call: JoinPoint<OrderService>) {}
          @Before("target(User)") shaped(call: JoinPoint<Named>) {}
          @Before("target(User)") introduced(call: JoinPoint<Usage>) {}
          @Around("execution(* place(..))") text(): string { return ""; } // error: advice-result-type
          @Around("execution(* quote(..))") async later() { return "free"; } // error: advice-result-type
          @Around("execution(* open())") expects(call: ProceedingJoinPoint<string>): unknown { return call.proceed(); } // error: advice-result-type
          @Around("execution(* User.note())") object(): boolean { return true; } // error: advice-result-type
          @Around("execution(* open()) || execution(* quote())") either(): string | number { return 1; }
          @Around("execution(* User.note())") fits() { return { text: "" }; }
          @Around("execution(* clear())") ignored(): string { return ""; }
        }
        interface Usage { reset(): void }
        interface Cache { reset(): void }
        class Counted implements Usage { reset() {} }
        class Timed implements Usage { reset() {} }
        class Lru implements Cache { reset() {} }
        @Service() class Resetting { reset() {} }
        @Aspect() class Parents {
          @DeclareParents("User || Resetting", Counted) static first: Usage;
          @DeclareParents("User", Counted) static again: Usage;
          @DeclareParents("User", Timed) static second: Usage; // error: clashing-introduction
          @DeclareParents("User", Lru) static other: Cache; // error: clashing-introduction
          @DeclareParents("Resetting", Lru) static settled: Cache;
        }`,
    });
    expect(message("stranger")).to.include(
      "to be Named, but it matches OrderService.place, and OrderService has no 'name'",
    );
    expect(message("later")).to.include(
      "returns Promise<string>, but it matches OrderService.quote, which returns Promise<number>",
    );
    expect(message("expects")).to.include("expects string from proceed()");
    expect(message("second")).to.include("'user' would get 'reset' from both Counted and Timed");
  });
});
