import { expectFindings } from "../support/project.js";

describe("what the build says of resilience annotations", () => {
  it("refuses options that are not valid, and methods that cannot be waited for", () => {
    expectFindings({
      "app.ts": `import { Application, Service } from "weftly";
        import { CircuitBreaker, ConcurrencyLimit, Timeout } from "weftly/resilience";

        class Query extends Promise<number> { limit(): this { return this; } }

        @Service() export class Partner {
          @Timeout("\${partner.timeout:2s}") @ConcurrencyLimit("\${partner.limit:4}") @CircuitBreaker async fine() {}
          @Timeout("soon") async a() {} // error: invalid-annotation-options
          @Timeout(0) async b() {} // error: invalid-annotation-options
          @Timeout("\${unclosed") async c() {} // error: invalid-annotation-options
          @ConcurrencyLimit(0) async d() {} // error: invalid-annotation-options
          @ConcurrencyLimit(1, { queue: -1 }) async e() {} // error: invalid-annotation-options
          @CircuitBreaker({ failures: 3, failureRate: 0.5 }) async f() {} // error: invalid-annotation-options
          @CircuitBreaker({ failureRate: 50 }) async g() {} // error: invalid-annotation-options
          @Timeout(1) @Timeout(2) async h() {} // error: invalid-annotation-options
          @Timeout(1) i(): number { return 1; } // error: unsuitable-method
          @ConcurrencyLimit(1) async *j() {} // error: unsuitable-method
          @CircuitBreaker() k(): Query { return new Query(() => {}); } // error: unsuitable-method
        }

        @Service() @Timeout(1) export class Plain { sum(): number { return 1; } } // warning: annotation-reaches-nothing

        @Application() export class App {}`,
    });
  });
});
