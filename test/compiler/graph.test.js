import { expect } from "chai";
import { createContext } from "../../dist/runtime/index.js";
import { survey } from "../../dist/transformer/graph/scenarios.js";
import { targetsOf } from "../../dist/transformer/graph/targets.js";
import { build, expectFindings } from "../support/project.js";
import { shop } from "../tools/inspected.js";

describe("the linked graph", () => {
  it("and the model are plain data", () => {
    const { model, graph } = build(shop).compilation;
    // A function anywhere inside would make the copy throw.
    const copy = structuredClone({ graph, ...model, types: [...model.types.all()] });
    expect(copy.graph.applications.map(({ root }) => root.name)).to.include("Shop");
  });

  it("resolves an injection as the container does, under every mix of profiles", async () => {
    const project = build({
      "app.ts": `
        import { Application, Component, ConditionalOnMissingBean, Fallback, Primary, Profile } from "weftly";
        export interface Store {}
        @Component() @Profile("a") export class Local implements Store {}
        @Component() @Profile("b & !c") @Primary() export class Remote implements Store {}
        @Component() @Profile("c") @Fallback() export class Spare implements Store {}
        export abstract class Clock {}
        @Component() @Profile("a | b") export class Atomic extends Clock {}
        @Component() @ConditionalOnMissingBean(Clock) export class Wall extends Clock {}
        @Component() export class User { constructor(readonly clock: Clock, readonly store?: Store) {} }
        @Application() export class App {}`,
    });
    const { App } = await project.load();
    const [application] = project.compilation.graph.applications;
    const [user] = application.byName.get("user");
    for (let bits = 0; bits < 8; bits++) {
      const profiles = ["a", "b", "c"].filter((_, index) => bits & (1 << index));
      const context = await createContext(App, { profiles });
      for (const injection of user.args) {
        const [{ seen }, ...others] = survey(application, (scenario) => targetsOf(scenario, injection), 8, profiles);
        expect(others).to.deep.equal([]);
        expect(context.getBean("user")[injection.name], `${profiles}`).to.equal(
          seen[0] && context.getBean(seen[0].name),
        );
      }
      await context.close();
    }
  });

  it("proves the declared profile sets where there are too many profiles to try every mix", () => {
    const regions = Array.from({ length: 20 }, (_, index) => `r${index}`);
    expectFindings({
      "app.ts": `
        import { Application, Component, Profile } from "weftly";
        export interface Store {}
        ${regions.map((name) => `@Component() @Profile("${name}") export class Store_${name} implements Store {}`).join(" ")}
        @Component() export class User { constructor(store: Store) {} } // error: ambiguous-bean
        @Application({ profiles: ["r1", "r2,r19"] }) export class App {}`,
    });
  });

  it("lets a check follow an injection whose bean depends on the profile", () => {
    const source = (pools) => `
      import { Pool } from "pg";
      import { Application, Bean, Profile, Service, Transactional } from "weftly";
      import { PgTransactionManager } from "weftly/tx/pg";
      @Service() export class Accounts {
        constructor(readonly db: Pool) {} // warning: bypassed-transaction
        @Transactional() async open() { await this.db.query("select 1"); }
      }
      @Application({ profiles: ["dev", "prod"] }) export class App {
        ${pools.map((profile, index) => `@Bean() @Profile("${profile}") pool${index}(): Pool { return new Pool(); }`).join(" ")}
        @Bean() transactions(pool: Pool): PgTransactionManager { return new PgTransactionManager(pool); }
      }`;
    expectFindings({ "app.ts": source(["dev", "!dev"]) }, { node: true });
  });

  it("is lowered to short lines, with each bean's chains in a named function", () => {
    const text = build(shop).emitted("shop/app.ts");
    expect(text).to.match(/^function orderService\$weave\(/m);
    const generated = text.slice(text.indexOf("static [weftly$table]")).split("\n");
    expect(generated.filter((line) => line.length > 140)).to.deep.equal([]);
  });
});
