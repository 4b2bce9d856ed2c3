// 200 methods of mixed arity that share their advice, called in straight-line code.
import { programsOf, range, times } from "../harness/programs.js";
import { atMost, compare, interleave } from "../harness/rounds.js";
import { timingLoop } from "../harness/timing.js";

const CALLS = 200;
/** How the methods are spread over classes. */
const shapeOf = ({ methods = 10 }) => ({ classCount: CALLS / methods, methods });
const ARITIES = [1, 2, 0, 3, 1, 2, 4, 1, 5, 2];
const parametersOf = (method) => ["a", "b", "c", "d", "e"].slice(0, ARITIES[method]);

// Each piece of advice is written once, over what every contender has: the rest of the chain, a name and arguments.
const counting = ({ proceed }) => `stats.depth++; try { return ${proceed}; } finally { stats.depth--; stats.calls++; }`;
const guarding = ({ proceed }) => `if (stats.depth > 9) throw new Error("too deep"); return ${proceed};`;
const summing = ({ proceed }) =>
  `const result = ${proceed} as number; stats.sum = (stats.sum + result) | 0; return result;`;
const reading = ({ proceed, name, args }) =>
  `stats.calls += ${name}.length + ${args}.length; if (${args}[0] === -1) throw new Error(${name}); return ${proceed};`;
const large = ({ proceed, name }) => `
  if (stats.open && stats.calls % 7 !== 0) { stats.refused++; throw new Error("circuit open: " + ${name}); }
  if (++stats.depth > stats.deepest) stats.deepest = stats.depth;
  for (let attempt = 1; ; attempt++) {
    try {
      const result = ${proceed} as number;
      ${times(8, (i) => `if ((result & 15) === ${i}) { stats.buckets[${i}]++; stats.sum = (stats.sum + result * ${i + 2} + attempt) | 0; }`)}
      stats.calls++; stats.depth--; stats.failures = 0;
      return result;
    } catch (error) {
      if (++stats.failures > 5) stats.open = true;
      if (attempt === 3 || !(error instanceof RangeError)) { stats.depth--; throw new Error(${name} + " failed " + attempt + " times", { cause: error }); }
    }
  }`;
const awaiting = ({ proceed }) =>
  `stats.depth++; try { return await ${proceed}; } finally { stats.depth--; stats.calls++; }`;
const before = ({ proceed }) => `stats.calls++; return ${proceed};`;

const WORK = {
  "One around": { advice: [counting] },
  "One around on 200 classes": { advice: [counting], methods: 1, isTrivial: true },
  "One before": { advice: [before], before: "stats.calls++;" },
  "Three arounds": {
    advice: [counting, guarding, summing],
    byHand: (proceed) =>
      `stats.depth++; try { if (stats.depth > 9) throw new Error("too deep"); ${summing({ proceed })} } finally { stats.depth--; stats.calls++; }`,
  },
  "Reads signature and args": { advice: [reading] },
  "A large advice body": { advice: [large] },
  "Async around": { advice: [awaiting], isAsync: true },
};

const STATS =
  "const stats = { calls: 0, depth: 0, sum: 0, deepest: 0, refused: 0, failures: 0, open: false, buckets: new Int32Array(8) };";

function classes(work, { onClass = "", onMethod = "", wrap = (result) => `return ${result};` }) {
  const { isAsync, isTrivial } = work;
  const { classCount, methods } = shapeOf(work);
  const method = (type, index) => {
    const names = parametersOf(index);
    const sum = [...names, type * methods + index].join(" + ");
    const result = isTrivial ? `(${sum})` : `(this.state = (this.state * 3 + ${sum}) & 65535)`;
    const head = `${isAsync ? "async " : ""}m${index}(${names.map((name) => `${name}: number`).join(", ")})`;
    return `${onMethod} ${head}: ${isAsync ? "Promise<number>" : "number"} { ${wrap(result, `"m${index}"`, `([${names}] as number[])`)} }`;
  };
  return times(
    classCount,
    (type) => `${onClass} class Service${type} { state = 1;\n${times(methods, (index) => method(type, index))}\n}`,
  );
}

function main(work, get) {
  const { isAsync } = work;
  const { classCount, methods } = shapeOf(work);
  const call = (type, index) =>
    `sum += ${isAsync ? "await " : ""}s${type}.m${index}(${parametersOf(index).map((_, n) => `i + ${n}`)});`;
  return `${times(classCount, (type) => `const s${type} = ${get(`Service${type}`)};`)}
    ${isAsync ? "async " : ""}function work(i: number) { let sum = 0;\n${times(classCount, (type) => times(methods, (index) => call(type, index)))}\nreturn sum; }
    ${timingLoop({ calls: CALLS, isAsync, extra: "stats.calls, stats.sum" })}`;
}

function contendersFor(work) {
  const keyword = work.isAsync ? "async " : "";
  const each = (line) => work.advice.map(line).join("\n");
  const marks = (mark) => work.advice.map((_, index) => mark(index)).join(" ");
  const construct = (type) => `new ${type}()`;
  const services = range(shapeOf(work).classCount).map((type) => `Service${type}`);
  const WHERE = '"execution(* Service*.m*(..))"';
  const weftlyAdvice = (advice) =>
    work.before
      ? `@Before(${WHERE}) run() { ${work.before} }`
      : `@Around(${WHERE}) ${keyword}run(call: ProceedingJoinPoint) { ${advice({ proceed: "call.proceed()", name: "call.signature.name", args: "call.args" })} }`;
  return {
    "hand-written": `${STATS}
      ${classes(work, { wrap: (proceed, name, args) => work.byHand?.(proceed) ?? work.advice[0]({ proceed, name, args }) })}
      ${main(work, construct)}`,
    weftly: `import { Application, Around, Aspect, Before, Component, createContext, Order, type ProceedingJoinPoint } from "weftly";
      ${STATS}
      ${each((advice, index) => `@Aspect() @Order(${index}) class Aspect${index} { ${weftlyAdvice(advice)} }`)}
      ${classes(work, { onClass: "@Component()" })}
      @Application() class App {}
      const context = await createContext(App);
      ${main(work, (type) => `context.getBean(${type})`)}`,
    decorator: `${STATS}
      ${each(
        (advice, index) => `function Advice${index}(_: object, name: string, descriptor: PropertyDescriptor) {
          const method = descriptor.value;
          descriptor.value = ${keyword}function (...args: unknown[]) { ${advice({ proceed: "method.apply(this, args)", name: "name", args: "args" })} };
        }`,
      )}
      ${classes(work, { onMethod: marks((index) => `@Advice${index}`) })}
      ${main(work, construct)}`,
    "@toss/nestjs-aop": `import "reflect-metadata";
      import { Injectable, Module } from "@nestjs/common";
      import { NestFactory } from "@nestjs/core";
      import { AopModule, Aspect, createDecorator } from "@toss/nestjs-aop";
      ${STATS}
      ${each(
        (advice, index) => `const KEY${index} = Symbol();
        @Aspect(KEY${index}) class Aspect${index} {
          wrap({ method, methodName }: any) { return ${keyword}(...args: unknown[]) => { ${advice({ proceed: "method(...args)", name: "methodName", args: "args" })} }; }
        }`,
      )}
      ${classes(work, { onClass: "@Injectable()", onMethod: marks((index) => `@createDecorator(KEY${index})`) })}
      @Module({ imports: [AopModule], providers: [${work.advice.map((_, index) => `Aspect${index}`)}, ${services}] }) class App {}
      const app = await NestFactory.createApplicationContext(App, { logger: false });
      ${main(work, (type) => `app.get(${type})`)}`,
    AspectJS: `import { AnnotationFactory, AnnotationKind } from "@aspectjs/common";
      import { Around, Aspect, Before, getWeaver, on } from "@aspectjs/core";
      ${STATS}
      const Advised = new AnnotationFactory("bench").create(AnnotationKind.METHOD, function Advised() {});
      ${each((advice, index) => {
        const where = "on.methods.withAnnotations(Advised)";
        const body = advice({ proceed: "proceed(...args)", name: "context.target.propertyKey", args: "args" });
        const method = work.before
          ? `@Before(${where}) run() { ${work.before} }`
          : `@Around(${where}) ${keyword}run(context: any, proceed: any, args: any[]) { ${body} }`;
        return `@Aspect() class Aspect${index} { ${method} }`;
      })}
      getWeaver().enable(${work.advice.map((_, index) => `new Aspect${index}()`)});
      ${classes(work, { onMethod: "@Advised()" })}
      ${main(work, construct)}`,
  };
}

const targetsFor = (name, { isAsync, isTrivial }) => {
  const third = { "under a third of a decorator": ({ weftly, decorator }) => weftly.ratio < decorator.ratio / 3 };
  if (isTrivial) return { ...atMost(3), ...third };
  if (isAsync) return { "no slower than a decorator": ({ weftly, decorator }) => weftly.ratio <= decorator.ratio };
  const half = { "at most half a decorator": ({ weftly, decorator }) => weftly.ratio <= decorator.ratio / 2 };
  return { ...atMost(1.5), ...(name === "One around" && half) };
};

export async function* advice({ rounds, only }) {
  for (const [name, work] of Object.entries(WORK)) {
    const programs = programsOf(`advice/${name}`, only(contendersFor(work)));
    yield compare(name, "ns a call", await interleave(programs, rounds), targetsFor(name, work));
  }
}
