import { expect } from "chai";
import { build } from "../support/project.js";

const ADVICE = {
  reads:
    "return [Number(call.args.length), (call.args[0] as string)?.length, `${call.args[1]}`, typeof call.args[5], call.proceed()];",
  writes: "(call.args[0] as unknown) = 'changed'; return [call.args.length, call.args[0], call.proceed()];",
  keeps: "const all = call.args as unknown[]; all.pop(); return [call.args.length, call.proceed()];",
};

// `void call` makes the join point escape, so the second aspect of each pair gets a real object.
const pair = ([name, body]) =>
  ["", "void call;"].map(
    (escape, index) => `
    @Component() export class ${name}${index} extends Base {}
    @Aspect() class ${name}Aspect${index} {
      @Around("bean(${name}${index})") run(call: ProceedingJoinPoint): unknown { ${escape} ${body} }
    }`,
  );

describe("advice that reads its arguments", () => {
  it("gives the same results in the fast shape as with a real join point, and makes an array only if it must", async () => {
    const project = build({
      "app.ts": `import { Application, Around, Aspect, Component, createContext, type ProceedingJoinPoint } from "weftly";
        class Base { none(): unknown { return 0; } two(a: string, b: number): unknown { return a + b; } any(...all: string[]): unknown { return all; } }
        ${Object.entries(ADVICE).flatMap(pair).join("")}
        @Application() class App {}
        export const start = () => createContext(App);`,
    });
    const context = await (await project.load()).start();
    const results = (bean) => [bean.none(), bean.two("ab", 1), bean.any("x", "y", "z")];
    for (const name of Object.keys(ADVICE)) {
      expect(results(context.getBean(`${name}0`)), name).to.deep.equal(results(context.getBean(`${name}1`)));
    }
    expect(context.getBean("reads0").two("ab", 1)).to.deep.equal([2, 2, "1", "undefined", "ab1"]);
    expect(/class readsAspect0[^]*?class reads1/.exec(project.emitted("app.ts"))[0]).not.to.include("args$");
  });
});
