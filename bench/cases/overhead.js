// Things that should cost nothing at all. They are counted, not timed.
import fs from "node:fs";
import path from "node:path";
import { programsOf, weftlyProgram } from "../harness/programs.js";
import { atMost, compare, interleave, runProgram } from "../harness/rounds.js";

const CALLS = 1000;
const COUNT_PROMISES = `import { promiseHooks } from "node:v8";
  let promises = 0;
  const stop = promiseHooks.onInit(() => void promises++);
  const pending = Array.from({ length: ${CALLS} }, (_, i) => service.run(i));
  stop();
  console.log(JSON.stringify({ value: promises / ${CALLS}, check: await Promise.all(pending) }));`;

const ROOT = `import { Application, Around, Aspect, Component, createContext, type ProceedingJoinPoint } from "weftly";
  @Application() class App {}`;

export async function* promises() {
  const programs = programsOf("promises", {
    "hand-written": `const body = async (i: number) => i * 2;
      const service = { async run(i: number) { return await body(i); } };
      ${COUNT_PROMISES}`,
    weftly: `${ROOT}
      @Aspect() class Advice { @Around("execution(* Service.run(..))") async run(call: ProceedingJoinPoint) { return await call.proceed(); } }
      @Component() class Service { async run(i: number) { return i * 2; } }
      const service = (await createContext(App)).getBean(Service);
      ${COUNT_PROMISES}`,
  });
  yield compare(
    "Promises made by async around advice and its method",
    "a call",
    await interleave(programs, 1),
    atMost(1),
  );
}

export async function* unmatched() {
  const source = "export class Cat {\n  meow(times: number): string { return 'meow'.repeat(times); }\n}\n";
  const programs = programsOf("unmatched", {
    "without Weftly": { "main.ts": "", "cat.ts": source },
    weftly: {
      "main.ts": `${ROOT}
        @Aspect() class Advice { @Around("execution(* *.bark(..))") run(call: ProceedingJoinPoint) { return call.proceed(); } }
        @Component() class Dog { bark() {} }`,
      "cat.ts": `import { Component } from "weftly";\n@Component() ${source}`,
    },
  });
  const read = (program) => {
    const check = fs.readFileSync(path.join(path.dirname(program), "cat.js"), "utf8");
    return { value: check.length, check };
  };
  yield compare(
    "A class that nothing matches (the text is compared)",
    "bytes",
    await interleave(programs, 1, read),
    atMost(1),
  );
}

export async function* heap() {
  const program = weftlyProgram("heap", {
    "main.ts": `import { setTimeout } from "node:timers/promises";
      import { getHeapCodeStatistics } from "node:v8";
      import { Autowired, EventListener, PreDestroy } from "weftly";
      ${ROOT}
      @Aspect() class Advice { @Around("execution(* *.run(..))") run(call: ProceedingJoinPoint) { return call.proceed(); } }
      class Ran {}
      @Component() class Left { @Autowired() right!: Right; load = new Array(500).fill(0); run() { return 1; } @PreDestroy() end() {} }
      @Component() class Right { @Autowired() left!: Left; @EventListener() on(event: Ran) {} }
      async function heapAfter(contexts: number) {
        const closed: WeakRef<object>[] = [];
        for (let i = 0; i < contexts; i++) {
          const context = await createContext(App);
          context.getBean(Left).run();
          if (i % 100 === 0) closed.push(new WeakRef(context), new WeakRef(context.getBean(Left)));
          await context.publishEvent(new Ran());
          await context.close();
        }
        // A WeakRef holds its object until the task ends, and the optimiser holds some while it works.
        for (let i = 0; i < 3; i++) {
          await setTimeout(20);
          globalThis.gc!();
        }
        const { code_and_metadata_size: code } = getHeapCodeStatistics();
        return { heap: process.memoryUsage().heapUsed / 1024, code: code / 1024, alive: closed.filter((each) => each.deref()).length };
      }
      console.log(JSON.stringify([await heapAfter(10_000), await heapAfter(10_000)]));`,
  });
  // The engine goes on compiling for the first thousands of contexts, so the count starts after them.
  const [before, after] = runProgram(program, { flags: ["--expose-gc"] });
  const results = { "before them": [before], weftly: [after] };
  const targets = {
    "flat, within 5%": ({ weftly }) => weftly.ratio <= 1.05,
    "no closed context or bean is kept": () => before.alive + after.alive === 0,
  };
  yield compare("Heap after 10,000 contexts started and closed", "kB", results, targets, ({ heap }) => heap);
  yield compare("Of that, compiled code and what the engine keeps with it", "kB", results, {}, ({ code }) => code);
}
