import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expectFindings, repository } from "../support/project.js";

describe("what the build says of @Observed", () => {
  it("refuses what a span cannot cover, and warns of a pointcut that selects nothing", () => {
    expectFindings({
      "app.ts": `import { Application, Configuration, Service } from "weftly";
        import { EnableObservation, Observed } from "weftly/observe";

        @Service() export class Orders {
          @Observed() *lines() {} // error: unsuitable-method
          @Observed({ attributes: (id: number) => ({ id }) }) find(id: string) {} // error: function-does-not-fit
          take(value: unknown) {}
        }
        @Service() @Observed({ name: "all" }) export class Stock { count() {} } // error: invalid-annotation-options
        @Service() @Observed export class Empty {} // warning: annotation-reaches-nothing

        @Configuration() @EnableObservation({ pointcut: "execution(* missing(..))" }) export class A {} // warning: annotation-reaches-nothing
        @Configuration() @EnableObservation({ pointcut: "execution(* take(..)) && args(Date)" }) export class B {} // error: invalid-annotation-options
        @Configuration() @EnableObservation({}) export class C {} // error: invalid-annotation-options
        @EnableObservation({ startup: true }) export class Stray {} // warning: annotation-reaches-nothing

        @Application() export class App {}`,
    });
  });

  it("warns where OpenTelemetry's API is not installed", () => {
    const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "weftly-bare-")));
    try {
      fs.mkdirSync(path.join(folder, "node_modules"));
      fs.symlinkSync(repository, path.join(folder, "node_modules/weftly"), "junction");
      const source = `import { Application, Service } from "weftly";
        import { Observed } from "weftly/observe";
        @Service() export class Orders { @Observed() place() {} } // warning: missing-opentelemetry
        @Application() export class App {}`;
      expectFindings({ "app.ts": source }, { folder });
    } finally {
      fs.rmSync(folder, { recursive: true });
    }
  });
});
