// A table reads the arguments that are no constants through a class, and a mixin's class has no name.
import { expect } from "chai";
import { build, expectFindings } from "../support/project.js";

describe("arguments that only the running program knows", () => {
  it("reach @Transactional and @Retryable in a mixin, and in the annotate of a mixin's @Bean method", async () => {
    const project = build({
      "app.ts": `
        import { Application, Bean, createContext, Retryable, Service, Transactional } from "weftly";
        import { TransactionManager } from "weftly/tx";
        const log: string[] = [];
        type Constructor = new (...args: any[]) => object;

        function Saving<Base extends Constructor>(base: Base) {
          class Saver extends base {
            @Retryable({ retryFor: (error: unknown) => error instanceof RangeError, backoff: 0 })
            @Transactional({ noRollbackFor: [RangeError].slice() })
            async save(): Promise<void> { if (log.length < 2) throw new RangeError(); }
          }
          return Saver;
        }
        class Plain {}
        @Service() export class Orders extends Saving(Plain) {}

        export class Partner { calls = 0; async ask(): Promise<number> { if (++this.calls < 4) throw new Error(); return this.calls; } }
        function Partnering<Base extends Constructor>(base: Base) {
          class Partners extends base {
            @Bean({ annotate: [Retryable({ maxAttempts: Number("4"), backoff: 0 })] }) partner(): Partner { return new Partner(); }
          }
          return Partners;
        }

        @Application() class Shop extends Partnering(Plain) {
          @Bean() transactions(): TransactionManager<void> {
            return new TransactionManager<void>({ begin() { log.push("begin"); }, commit() { log.push("commit"); }, rollback() { log.push("rollback"); } });
          }
        }
        export async function run() {
          const context = await createContext(Shop);
          await context.getBean(Orders).save();
          return [...log, await context.getBean(Partner).ask()];
        }`,
    });
    expect(await (await project.load()).run()).to.deep.equal(["begin", "commit", "begin", "commit", 4]);
  });

  it("reach the schema of the settings that a mixin's @Bean method makes", async () => {
    const project = build({
      "app.ts": `
        import { Application, Bean, ConfigurationProperties, createContext } from "weftly";
        import { Validated } from "weftly/validation";
        import { z } from "zod";
        export class Pool { size = 0; }
        function Pooling<Base extends new (...args: any[]) => object>(base: Base) {
          class Pools extends base {
            @Bean() @ConfigurationProperties("pool") @Validated(z.object({ size: z.number().max(9) }))
            pool(): Pool { return new Pool(); }
          }
          return Pools;
        }
        class Plain {}
        @Application() class Shop extends Pooling(Plain) {}
        export const sizeOf = async (size: number) => (await createContext(Shop, { properties: { "pool.size": size } })).getBean(Pool).size;`,
    });
    const { sizeOf } = await project.load();
    expect(await sizeOf(3)).to.equal(3);
    expect(await sizeOf(10).catch((error) => error.message)).to.include("pool.size");
  });

  it("are refused in a bean's class that is declared inside a function", () => {
    expectFindings({
      "app.ts": `
        import { Application, Bean } from "weftly";
        import { Timeout } from "weftly/resilience";
        @Application() export class Shop {
          @Bean() partner() {
            class Partner {
              @Timeout(Number("50")) async ask(): Promise<void> {} // error: unreachable-class
              @Timeout(50) async tell(): Promise<void> {}
            }
            return new Partner();
          }
        }`,
    });
  });
});
