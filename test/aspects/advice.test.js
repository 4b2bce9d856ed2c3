import { expect } from "chai";
import { scenarios } from "./scenarios.js";

const CALC = "@Service() class Calc { add(a: number, b: number) { return a + b; } }";
const ADD = `"execution(* add(..))"`;

// Each doubles the first argument, and logs what it was told.
const SHAPES = {
  "used in place": `log.push(call.signature.name, call.args, call.target); return call.proceed([2 * (call.args[0] as number), call.args[1]]);`,
  "used in closures": `const go = (args?: unknown[]) => call.proceed(args); log.push(call.signature.name, call.args, call.target); return go([2, 2]);`,
  stored: `this.last = call; log.push(this.last.signature.name, this.last.args, this.last.target); return this.last.proceed([2, 2]);`,
  destructured: `const { signature, args, target, proceed } = call; log.push(signature.name, args, target); return proceed([2, 2]);`,
  spread: `const copy = { ...call }; log.push(copy.signature.name, copy.args, copy.target); return copy.proceed([2, 2]);`,
  "passed on": `return [call].map((each) => (log.push(each.signature.name, each.args, each.target), each.proceed([2, 2])))[0];`,
  "optionally chained": `log.push(call?.signature.name, call.args, call.target); return call.proceed?.([2, 2]);`,
  shadowed: `log.push([{ args: "add" }].map((call) => call.args)[0], call.args, call.target); return call.proceed([2, 2]);`,
};

scenarios("advice", (scenario) => {
  for (const [shape, body] of Object.entries(SHAPES)) {
    scenario(
      `gives the same result when its join point is ${shape}`,
      `${CALC} @Aspect() class Twice { last?: ProceedingJoinPoint; @Around(${ADD}) go(call: ProceedingJoinPoint) { ${body} } }`,
      ({ bean, log, emitted }) => {
        expect([bean("calc").add(1, 2), ...log]).to.deep.equal([4, "add", [1, 2], bean("calc")]);
        expect(emitted().includes(".joinPoint("), "makes an object").to.equal(!shape.startsWith("used"));
      },
    );
  }

  scenario(
    "can proceed after its own call has ended",
    `${CALC} export const later: (() => unknown)[] = [];
    @Aspect() class Defer { @Around(${ADD}) go(call: ProceedingJoinPoint) { later.push(() => call.proceed()); return 0; } }`,
    ({ bean, later }) => {
      expect([bean("calc").add(1, 2), bean("calc").add(3, 4), ...later.map((run) => run())]).to.deep.equal([
        0, 0, 3, 7,
      ]);
    },
  );

  scenario(
    "runs as overridden in a subclass",
    {
      "base.ts": `export abstract class Base {
        @Around(${ADD}) go(call: ProceedingJoinPoint): unknown { log.push("base"); return call.proceed(); }
        @Before(${ADD}) see(call: JoinPoint) { log.push("replaced"); }
      }`,
      "app.ts": `import { Base } from "./base.js"; ${CALC}
        @Aspect() class Sub extends Base {
          override go(call: ProceedingJoinPoint) { return (super.go(call) as number) * 10; }
          override see() { log.push("override"); }
        }`,
    },
    ({ bean, log }) => expect([bean("calc").add(1, 2), ...log]).to.deep.equal([30, "base", "override"]),
  );

  scenario(
    "runs as replaced on its prototype, or in its constructor",
    `${CALC}
    @Aspect() class A { @Around(${ADD}) go(call: ProceedingJoinPoint) { return call.proceed(); } }
    const original = A.prototype.go;
    Object.assign(A.prototype, { go(call: ProceedingJoinPoint) { log.push(call.args); return original.call(this, call); } });
    @Aspect() class B {
      constructor() { Object.assign(this, { go: (call: JoinPoint, first: number) => log.push(call.signature.name, first) }); }
      @Before(${ADD} + " && args(first, ..)") go(call: JoinPoint, first: number) {}
    }`,
    ({ bean, log }) => expect([bean("calc").add(1, 2), ...log]).to.deep.equal([3, [1, 2], "add", 1]),
  );

  scenario(
    "runs as a spy or an assignment replaces it after the start, and stays fast otherwise",
    `${CALC}
    @Aspect() class Watch {
      @Around(${ADD}) spied(call: ProceedingJoinPoint) { return call.proceed(); }
      @Before(${ADD}) assigned(call: JoinPoint) {}
      @After(${ADD}) kept(call: JoinPoint) {}
    }
    const spyOn = (object: object, name: string) => Reflect.set(object, name, (call: ProceedingJoinPoint) => call.proceed([10, 20]));
    export function replace(watch: Watch, other = { kept: 1 }) {
      spyOn(watch, "spied");
      watch.assigned = (call) => void log.push(call.args);
      other.kept = 2;
    }`,
    ({ bean, log, replace, emitted }) => {
      expect(bean("calc").add(1, 2)).to.equal(3);
      replace(bean("watch"));
      expect([bean("calc").add(1, 2), ...log]).to.deep.equal([30, [10, 20]]);
      expect(emitted().match(/\.joinPoint\(/g)).to.have.length(2);
    },
  );

  scenario(
    "runs inside another library's decorator",
    `${CALC}
    const wrap = (method: Function) => function (this: object, ...args: unknown[]) { return method.apply(this, args) + 100; };
    function Plus(value: any, _: unknown, descriptor?: PropertyDescriptor): any { return descriptor ? { ...descriptor, value: wrap(descriptor.value) } : wrap(value); }
    @Aspect() class A { @Plus @Around(${ADD}) go(call: ProceedingJoinPoint) { return call.proceed(); } }`,
    ({ bean }) => expect(bean("calc").add(1, 2)).to.equal(103),
  );

  scenario(
    "may be of several kinds at once, and use its aspect's dependencies and private state",
    `${CALC}
    @Service() class Sink { write(text: string) { log.push(text); } }
    @Aspect() class A {
      #count = 0;
      @Autowired() private sink!: Sink;
      @Before(${ADD}) @After(${ADD}) private note(call: JoinPoint) { this.sink.write(call.signature.name + ++this.#count); }
      @Around("execution(* write(..))") @Before("execution(* write(..))") odd(call: JoinPoint) { log.push(call.args[0]); }
    }`,
    ({ bean, log }) => expect([bean("calc").add(1, 2), ...log]).to.deep.equal([3, "add1", "add2"]),
  );

  scenario(
    "comes from @Advisor interceptors too, ranked among aspects",
    `${CALC}
    @Advisor(${ADD}) @Order(1) class Outer implements MethodInterceptor {
      invoke(call: MethodInvocation) { log.push("outer"); return call.proceed([10, 20]); }
    }
    @Aspect() @Order(2) class Middle { @Before(${ADD}) see(call: JoinPoint) { log.push(call.args); } }
    class Suffix implements MethodInterceptor { constructor(private text: string) {} invoke = (call: MethodInvocation): unknown => call.proceed() + this.text; }
    @Application() class App {
      @Bean() @Advisor("bean(calc)") @Order(3) inner(): MethodInterceptor { return { invoke: (call) => (log.push("inner"), call.proceed()) }; }
      @Bean() @Advisor("bean(calc)") @Order(4) suffix() { return new Suffix("!"); }
      @Bean() @Order(0) made(): Made { return new Made(); }
    }
    @Aspect() abstract class Template { @Before(${ADD}) see() { log.push("made"); } }
    class Made extends Template {}`,
    ({ bean, log }) =>
      expect([bean("calc").add(1, 2), ...log]).to.deep.equal(["30!", "made", "outer", [10, 20], "inner"]),
  );

  scenario(
    "of a parent reaches a child's beans, but not the other way round",
    {
      "app.ts": `import { ComponentScan, Import } from "weftly";
        interface Tagged { tag: string } class Tag implements Tagged { tag = "tagged"; }
        class Job { run() {} } class ChildJob { run() {} }
        @Aspect() class Above {
          @DeclareParents("ChildJob", Tag) tagged!: Tagged;
          @Before("execution(* run())") see(call: JoinPoint) { log.push("above " + call.signature.declaringType); }
        }
        @Aspect() class Below { @Before("execution(* run())") see() { log.push("below"); } }
        @Application() @ComponentScan({ useDefaultFilters: false }) @Import(Above, Job) class App {}
        @Application({ parent: App }) @ComponentScan({ useDefaultFilters: false }) @Import(Below, ChildJob) class Child {}
        export const startChild = (options: object) => createContext(Child, options);`,
    },
    async ({ context, startChild, log }) => {
      const child = await startChild({ parent: context });
      for (const name of ["job", "childJob"]) child.getBean(name).run();
      expect([child.getBean("childJob").tag, ...log]).to.deep.equal(["tagged", "above Job", "above ChildJob", "below"]);
      await child.close();
    },
  );

  scenario(
    "introduces an interface, which can be injected and matched",
    `interface Counted { readonly uses: number; use(): void; label(): string }
    class Counter implements Counted { #uses = 0; get uses() { return this.#uses; } use() { this.#uses++; } label() { return "default"; } }
    interface Tool { work(): void }
    @Aspect() class Usage {
      @DeclareParents("HERE.Tool+", Counter) static counted: Counted;
      @Before("execution(* work()) && this(counted)") count(counted: Counted) { counted.use(); }
    }
    @Service() class Saw implements Tool { work() {} }
    @Service() class Drill implements Tool { work() {} label() { return "own"; } }
    @Service() class Bystander { work() {} }
    @Service() class Report { constructor(readonly all: Counted[], readonly saw: Counted) {} }`,
    ({ bean }) => {
      for (const name of ["saw", "saw", "drill", "bystander"]) bean(name).work();
      const { all, saw } = bean("report");
      expect(saw).to.equal(bean("saw"));
      expect(all.map((each) => `${each.label()} ${each.uses}`)).to.have.members(["default 2", "own 1"]);
      expect([Object.keys(saw), "use" in bean("bystander")]).to.deep.equal([[], false]);
    },
  );
});
