import { expect } from "chai";
import { inspect } from "../../dist/transformer/inspect/inspection.js";
import { overviewOf } from "../../dist/transformer/inspect/overview.js";
import { build, expectFindings } from "../support/project.js";
import { SETTINGS } from "./support.js";

const IMPORTS = `
  import { Controller, Inject, Injectable, Module, Optional } from "@nestjs/common";
  import { Application, Around, Aspect, Component, Profile, Scope, type ProceedingJoinPoint } from "weftly";
  import { WeftlyModule } from "weftly/nest";`;

describe("Building a Nest application", function () {
  this.timeout(120_000);

  it("reports what it can prove wrong", () => {
    const source = `${IMPORTS}
      @Application() export class Root {}
      export interface Channel { send(): void }
      export class Unseen {}
      @Injectable() export class Orders {
        constructor(
          channel: Channel, // error: missing-bean
          leftToNest: Unseen,
          @Optional() optional: Channel,
          @Inject("CHANNEL") byToken: Channel,
        ) {}
        onModuleInit() {}
      }
      @Injectable() export class InNoModule { constructor(channel: Channel) {} }
      @Component() export class Report {
        @Inject("URL") url!: string; // error: nest-token-on-member
        constructor(unseen: Unseen) {} // error: missing-bean
        onModuleInit() {} // warning: foreign-callback
      }
      @Component() export class Listed {} // error: made-twice
      @Component() @Controller() export class Front {} // error: made-twice
      @Component() @Injectable() export class OnlyMarked {}
      @Injectable() @Scope("prototype") export class Scoped {} // error: not-for-nest
      @Injectable() @Profile("dev") export class Conditional {} // error: not-for-nest
      export interface Egg { lay(): void }
      @Component() export class Hen { constructor(egg: Egg) {} } // error: constructor-cycle
      @Injectable() export class Chick implements Egg { constructor(hen: Hen) {} lay() {} }
      @Module({ imports: [WeftlyModule.forRoot(Root)], providers: [Orders, Listed, Chick] }) export class AppModule {}`;
    expectFindings({ "app.ts": source }, SETTINGS);
  });

  const SHOP = `${IMPORTS}
    @Application() export class Root {}
    @Aspect() export class Timing { @Around("execution(* place(..))") time(call: ProceedingJoinPoint) { return call.proceed(); } }
    @Component() export class Mailer {}
    @Injectable() export class Orders { constructor(mailer: Mailer) {} place() {} }
    @Controller() export class Front { constructor(orders: Orders) {} }`;

  it("takes no notice of Nest's classes without WeftlyModule", () => {
    const project = build({ "app.ts": SHOP }, SETTINGS);
    const [{ beans }] = project.compilation.graph.applications;
    expect(beans.map(({ name }) => name)).to.have.members(["root", "timing", "mailer"]);
    expect(project.emitted("app.ts")).not.to.include("weftly/nest");
  });

  it("points to WeftlyModule when an annotation on a provider would do nothing", () => {
    const source = `${SHOP}
      import { Transactional } from "weftly";
      @Injectable() export class Stock { @Transactional() async take() {} }`;
    const { findings } = build({ "app.ts": source }, SETTINGS);
    expect(findings.map(({ message }) => message).join()).to.match(/Nest makes Stock[^]*WeftlyModule\.forRoot/);
  });

  it("shows Nest's providers to the tools", () => {
    const module = `@Module({ imports: [WeftlyModule.forRoot(Root)], providers: [Orders], controllers: [Front] }) export class M {}`;
    const { compilation } = build({ "app.ts": SHOP + module }, SETTINGS);
    const [{ beans }] = overviewOf(inspect(compilation.model, compilation.graph));
    const [orders, front] = ["orders", "front"].map((name) => beans.find((bean) => bean.name === name));
    expect([orders.origin, front.origin]).to.deep.equal(["Nest's @Injectable class", "Nest's @Controller class"]);
    expect(orders.usedBy.map(({ bean }) => bean.name)).to.deep.equal(["front"]);
    expect(orders.methods).to.have.length(1);
    expect(beans.filter(({ unused }) => unused)).to.deep.equal([]);
  });
});
