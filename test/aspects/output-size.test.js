import { expect } from "chai";
import { build } from "../support/project.js";

const ASPECT = `import { Application, Around, Aspect, Before, Component, createContext } from "weftly";
  import type { JoinPoint, ProceedingJoinPoint } from "weftly";
  export const log: string[] = [];
  @Aspect() export class Trace {
    @Around("execution(* Level*.*(..))") around(call: ProceedingJoinPoint): unknown {
      log.push(call.signature.name);
      return call.proceed();
    }
    @Before("execution(* first0()) && target(Level3)") special(call: JoinPoint): void { log.push("special"); }
  }
  @Application() export class App {}
  export const start = () => createContext(App);`;

/** Beans that each extend the one before, add methods, and override one. */
function hierarchy(depth) {
  const levels = Array.from({ length: depth }, (_, n) => {
    const methods = ["first", "second", "third", "fourth"].map((name) => `${name}${n}(): number { return ${n}; }`);
    const shared = n ? "override shared(): number { return super.shared() + 1; }" : "shared(): number { return 0; }";
    return `@Component() export class Level${n} ${n ? `extends Level${n - 1}` : ""} { ${methods.join(" ")} ${shared} }`;
  });
  return build({ "app.ts": `${ASPECT}\n${levels.join("\n")}` });
}

describe("the chains of inherited methods", () => {
  let project;
  before(() => (project = hierarchy(12)));

  it("are written once, so that output grows with the hierarchy and not with its square", () => {
    expect(hierarchy(24).emitted("app.ts").length).to.be.below(2.3 * project.emitted("app.ts").length);
  });

  it("still differ between beans where a pointcut tells those apart", async () => {
    const { start, log } = await project.load();
    const context = await start();
    const use = (name) => {
      const bean = context.getBean(name);
      return [bean.first0(), bean.second1(), bean.shared(), ...log.splice(0)];
    };
    expect(use("level2")).to.deep.equal([0, 1, 2, "first0", "second1", "shared"]);
    expect(use("level11")).to.deep.equal([0, 1, 11, "first0", "special", "second1", "shared"]);
  });
});
