import { expect } from "chai";
import { expectFindings, fixture } from "../support/project.js";

describe("mistakes with transactions", () => {
  it("are found at their lines, and say what to do", () => {
    const { findings } = expectFindings(fixture("transactions/mistakes"));
    const text = findings.map(({ message }) => message).join("\n");
    for (const part of [
      "Orders.place is @Transactional, but None has no transaction manager.",
      "Several transaction managers could serve Orders.any: 'main', 'cache'.",
      "Did you mean 'main'?",
      'Did you mean { propagation: "REQUIRES_NEW" }?',
      `'cache' cannot honour isolation: "READ_COMMITTED"`,
      "Queries of 'entries' on 'pool' are in no transaction, though 'ledger' uses it and is @Transactional.",
      "Reports.forgetsTheName runs in a transaction of 'orders', but 'reports' uses only the client of 'reporting', " +
        "through 'reportingDb'. Its writes autocommit.",
      "Synchronous.count returns number.",
      "does not reach the methods that it inherits, as in Spring: Crud.save.",
    ]) {
      expect(text).to.include(part);
    }
  });

  it("include a listener that a factory's return type hides", () => {
    expectFindings({
      "app.ts": `
        import { Application, Bean, TransactionalEventListener } from "weftly";
        class Paid {}
        interface Mailer { send(): void }
        class Smtp implements Mailer { send() {} @TransactionalEventListener() paid(event: Paid) {} }
        class Quiet implements Mailer { send() {} }
        @Application() export class Shop {
          @Bean() mailer(): Mailer { return Date.now() ? new Smtp() : new Quiet(); } // warning: hidden-callback
        }`,
    });
  });
});
