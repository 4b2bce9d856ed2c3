import { expect } from "chai";
import { expectFindings } from "../support/project.js";

const IMPORTS = `
  import { Application, Bean, Component, EventListener, PostConstruct, Profile, RequestScope } from "weftly";
  import { Async, DurableEventListener, Scheduled, type Delivery, type JobQueue, type Tick } from "weftly/jobs";`;
const APP = `@Application() export class App { @Bean() queue(): JobQueue { return null!; } }`;

/** Checks the marked lines, and gives all messages as one text. */
function messagesOf(source, others = {}) {
  const { findings } = expectFindings({ "app.ts": `${IMPORTS}\n${source}`, ...others }, { node: true });
  return findings.map(({ message }) => message).join("\n");
}

describe("the build's checks of background work", () => {
  it("refuse options that could never work, and leave settings and expressions to start-up", () => {
    const messages = messagesOf(`
      const NIGHTLY = "0 3 * * * * *";
      @Component() export class Chores {
        @Scheduled({ cron: "61 * * * *" }) a() {} // error: invalid-job-options
        @Scheduled({ cron: NIGHTLY }) b() {} // error: invalid-job-options
        @Scheduled({ cron: "0 0 30 2 *" }) c() {} // error: invalid-job-options
        @Scheduled({ cron: "0 3 * * *", zone: "Paris" }) d() {} // error: invalid-job-options
        @Scheduled({}) e() {} // error: invalid-job-options
        @Scheduled({ cron: "@daily", fixedRate: 5 }) f() {} // error: invalid-job-options
        @Scheduled({ fixedDelay: "5 parsecs" }) g() {} // error: invalid-job-options
        @Scheduled({ fixedRate: 0 }) h() {} // error: invalid-job-options
        @Scheduled({ fixedRate: 5, zone: "UTC" }) i() {} // error: invalid-job-options
        @Scheduled({ cron: "\${cron}", zone: process.env.ZONE }) j() {}
        @Scheduled({ cron: "0 0/5 9-17 ? * MON-FRI" }) @Scheduled({ cron: "-" }) k() {}
        @DurableEventListener("two words") l(event: string) {} // error: invalid-job-options
        @DurableEventListener(process.env.NAME!) m(event: string) {} // error: invalid-job-options
        @DurableEventListener("n", { maxAttempts: 0 }) n(event: string) {} // error: invalid-job-options
        @DurableEventListener("o", { backoff: { multiplier: 0.5 } }) o(event: string) {} // error: invalid-job-options
        @DurableEventListener("p", { backoff: "2s", concurrency: "\${p:2}" }) p(event: string) {}
      }
      ${APP}`);
    expect(messages).to.contain('"61 * * * *" is not a cron expression that can run: Invalid value for minute: 61.');
    expect(messages).to.contain("it needs five fields").and.contain("no date fits it");
  });

  it("ask for a queue where one is needed, under every profile", () => {
    const beans = (mark) => `
      @Component() export class Mail { @DurableEventListener("mail") send(event: string) {} } // error: ${mark}
      @Component() export class Purge { @Scheduled({ cron: "@daily", exclusive: true }) run() {} } // error: ${mark}
      @Component() export class Local { @Scheduled({ cron: "@daily" }) run() {} }`;
    expect(messagesOf(`${beans("no-job-queue")}\n@Application() export class App {}`)).to.contain(
      "Purge.run is an exclusive @Scheduled, but App has no JobQueue.",
    );
    messagesOf(`${beans("ambiguous-bean")}
      @Application() export class App { @Bean() a(): JobQueue { return null!; } @Bean() b(): JobQueue { return null!; } }`);
  });

  it("refuse an event that would not arrive as it was sent", () => {
    const messages = messagesOf(`
      import type { Pool } from "pg";
      export class Secret { #value = 1; get value() { return this.#value; } }
      export class Failure extends Error {}
      export class Base { id = 1; }
      export class Derived extends Base { undo = () => {}; }
      export interface Greeter { greet(): string }
      export namespace Other { export class Fine { id = 1; } }
      export class Fine { constructor(private readonly at: Date) {} format() { return String(this.at); } }
      @Component() export class Listeners<T> {
        @DurableEventListener("a") a(event: { lines: { done: () => void }[] }) {} // error: unstorable-event
        @DurableEventListener("b") b(event: Secret) {} // error: unstorable-event
        @DurableEventListener("c") c(event: { cause: Failure }) {} // error: unstorable-event
        @DurableEventListener("d") d(event: Base) {} // error: unstorable-event
        @DurableEventListener("e") e(event: Greeter) {} // error: unstorable-event
        @DurableEventListener("f") f(event: { pool: Pool }) {} // error: unstorable-event
        @DurableEventListener("g") g(event: { result: Promise<number> }) {} // error: unstorable-event
        @DurableEventListener("h") h(event: unknown) {} // error: unstorable-event
        @DurableEventListener("i") i(event: { value: T }) {} // error: unstorable-event
        @DurableEventListener("j") j(event: Fine | Other.Fine) {} // error: unstorable-event
        @DurableEventListener("k") k(event: { error: Error }) {} // error: unstorable-event
        @DurableEventListener("l") l(event: Fine | { base: Base; more: Record<string, unknown> }) {}
      }
      ${APP}`);
    expect(messages).to.contain("Listeners.a cannot be stored: event.lines[].done is a function.");
    expect(messages).to.contain("(event as Derived).undo is a function").and.contain("which has #private fields");
  });

  it("refuse a method or a bean that cannot work in the background", () => {
    messagesOf(`
      export class Base { @Async() load(): any {} }
      @Component() export class Work extends Base {
        @Async() count(): number { return 1; } // error: unsuitable-method
        override load(): string { return ""; } // error: unsuitable-method
        @Async() @PostConstruct() async init() {} // error: unfit-job-method
        @Scheduled({ fixedRate: 5 }) a(id: string) {} // error: unfit-job-method
        @Scheduled({ fixedRate: 5 }) b(tick: Tick, id: string) {} // error: unfit-job-method
        @Scheduled({ fixedRate: 5 }) *c() {} // error: unfit-job-method
        @Scheduled({ fixedRate: 5 }) d(tick?: Tick) {}
        @DurableEventListener("e") e(event: string, retry?: boolean) {} // error: unfit-job-method
        @DurableEventListener("f") @EventListener() f(event: string) {} // error: unfit-job-method
        @DurableEventListener("g") g(event: string, delivery: Delivery, more: string) {} // error: listener-parameters
      }
      @Component() @RequestScope() export class Visit {
        @Scheduled({ fixedRate: 5 }) run() {} // error: unfit-job-method
      }
      ${APP}`);
  });

  it("warn of a method that nothing would ever call", () => {
    messagesOf(`
      import { Provided, type FactoryBean } from "weftly";
      export class NoBean { @DurableEventListener("a") on(event: string) {} } // warning: idle-job
      export class Given { @Scheduled({ fixedRate: 5 }) run() {} } // warning: idle-job
      export class Product { @Scheduled({ fixedRate: 5 }) run() {} } // warning: idle-job
      @Component() export class Factory implements FactoryBean<Product> { getObject() { return new Product(); } }
      export interface Port { go(): void }
      export class Plain implements Port { go() {} }
      export class Polling implements Port { @Scheduled({ fixedRate: 5 }) go() {} } // warning: idle-job
      export class Base { @Scheduled({ fixedRate: 5 }) run() {} }
      export class Made extends Base {}
      @Component() @Async() export class Counter { count() { return 1; } } // warning: annotation-reaches-nothing
      @Application() export class App {
        @Provided() given!: Given;
        @Bean() port(): Port { return Math.random() ? new Plain() : new Polling(); }
        @Bean() made(): Made { return new Made(); }
      }`);
  });

  it("refuse two listeners of one name, unless profiles keep them apart", () => {
    messagesOf(`
      @Component() export class A { @DurableEventListener("mail") on(event: string) {} }
      @Component() export class B { @DurableEventListener("mail") on(event: string) {} } // error: duplicate-durable-listener
      @Component() @Profile("dev") export class C { @DurableEventListener("sms") on(event: string) {} }
      @Component() @Profile("!dev") export class D { @DurableEventListener("sms") on(event: string) {} }
      ${APP}`);
  });
});
