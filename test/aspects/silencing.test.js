import { expect } from "chai";
import { attempt, expectFindings } from "../support/project.js";
import { IMPORTS } from "./scenarios.js";

describe("// weftly-ignore", () => {
  it("silences the warning that it names on the next line, and is a warning where it silences nothing", () => {
    const { findings } = expectFindings({
      "app.ts": `${IMPORTS}
        @Application() class App {}
        @Aspect() class Idle {
          // weftly-ignore unmatched-advice: kept for the next release
          @Before("execution(* byId())") byId() {}
          // weftly-ignore TS77120

          // Another comment may stand between.
          @Order(1)
          @Before("execution(* byCode())")
          byCode() {}
          @Before("execution(* unsilenced())") unsilenced() {} // warning: unmatched-advice
          // weftly-ignore unmatched-advise // warning: unused-ignore
          @Before("execution(* misspelt())") misspelt() {} // warning: unmatched-advice
          // weftly-ignore // warning: unused-ignore
          text = \`
            // weftly-ignore in-a-string\`;
          /* // weftly-ignore in-a-comment */
        }
        interface Mailer { send(): void }
        // weftly-ignore missing-bean // warning: unused-ignore
        @Service() class Needy { constructor(mailer: Mailer) {} } // error: missing-bean`,
    });
    const texts = findings.filter(({ id }) => id === "unused-ignore").map(({ message }) => message);
    expect(texts[0]).to.include("Write // weftly-ignore unmatched-advice");
    expect(texts[2]).to.include("missing-bean is an error");
  });

  it("keeps a silenced warning from failing a strict build", () => {
    const source = `${IMPORTS} @Application() class App {}
      // weftly-ignore unmatched-advice
      @Aspect() class Idle { @Before("execution(* nothing())") see() {} }`;
    expect(attempt({ "app.ts": source }, { plugin: { strict: "all" } }).findings).to.deep.equal([]);
  });
});
