import { expect } from "chai";
import { expectFindings } from "../support/project.js";

describe("what the build says of @Validated", () => {
  it("refuses a type that cannot be checked, with the path to it, and warns where there is nothing to check", () => {
    const { findings } = expectFindings({
      "app.ts": `import { Application, Bean, ConfigurationProperties, Service } from "weftly";
        import { Validated, type StandardSchema } from "weftly/validation";

        declare const schema: StandardSchema;
        interface Job { steps: { run(): void }[] }
        type Growing<T> = { next: Growing<T[]> };

        export abstract class Table<Row> {
          @Validated() insert(row: Row): void {} // error: uncheckable-type
          remove(id: string): void {}
        }

        @Service() export class Jobs {
          @Validated() a(job: Job): void {} // error: uncheckable-type
          @Validated() b(later: Promise<string>): void {} // error: uncheckable-type
          @Validated() c<T>(value: T): void {} // error: uncheckable-type
          @Validated() d(items: Iterable<string>): void {} // error: uncheckable-type
          @Validated() e(value: Growing<string>): void {} // error: uncheckable-type
          @Validated({ skip: ["job"] }) mended(job: Job, id: string): void {}
          @Validated({ skip: ["jbo"] }) f(id: string): void {} // error: invalid-annotation-options
          @Validated({ schemas: { di: schema } }) g(id: string): void {} // error: invalid-annotation-options
          @Validated({ maxDepth: 9999 }) h(id: string): void {} // error: invalid-annotation-options
          @Validated() i(body: any): void {} // warning: annotation-reaches-nothing
          @Validated() j(): void {} // warning: annotation-reaches-nothing
          @Validated(schema) k(body: unknown): void {}
        }

        @Service() @Validated export class Rows extends Table<string> { own(id: string) {} } // warning: annotation-reaches-nothing
        @Service() @Validated(schema) export class Whole { own(id: string) {} } // error: invalid-annotation-options
        @ConfigurationProperties("a") @Validated() export class Settings { port = 1; } // warning: annotation-reaches-nothing

        @Application() export class App {
          @Bean({ annotate: [Validated()] }) a(): { on(listener: () => void): void } { return { on() {} }; } // error: uncheckable-type
          @Bean({ annotate: [Validated()] }) b(): { size(): number } { return { size: () => 1 }; } // warning: annotation-reaches-nothing
          @Bean() @Validated() c(jobs: Jobs): Date { return new Date(); } // warning: annotation-reaches-nothing
        }`,
    });
    expect(findings.map(({ message }) => message).join()).to.include(
      "cannot check 'job.steps[].run' of Jobs.a: it is a function",
    );
  });

  it("refuses to work where the compiler forgets which values may be null", () => {
    const source = `import { Application, Service } from "weftly";
      import { Validated } from "weftly/validation";
      @Service() export class Notes { @Validated() add(text: string | null): void {} } // error: validation-needs-null-checks
      @Application() export class App {}`;
    expectFindings({ "app.ts": source }, { compilerOptions: { strict: false } });
  });
});
