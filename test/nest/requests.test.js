import { expect } from "chai";
import pg from "pg";
import { orSkip, startPostgres } from "../support/databases.js";
import { loadPrisma } from "../support/drivers.js";
import { forEachNest, QUIET } from "./support.js";

const SHOP = `
  import { ExpressAdapter } from "@nestjs/platform-express";
  import { FastifyAdapter } from "@nestjs/platform-fastify";
  import { InjectRepository, TypeOrmModule } from "@nestjs/typeorm";
  import { map } from "rxjs";
  import { Column, DataSource, Entity, PrimaryColumn, Repository } from "typeorm";
  import { TypeOrmTransactionManager } from "weftly/tx/typeorm";
  export const adapters = { Express: ExpressAdapter, Fastify: FastifyAdapter };

  @Entity("sale") export class Sale { @PrimaryColumn("int") id!: number; @Column("text") tx!: string; }

  @Application() export class Root {
    @Bean() transactions(dataSource: DataSource) { return new TypeOrmTransactionManager(dataSource); }
  }
  @Component() @weftly.RequestScope() export class Visit {
    id = -1;
    @weftly.PreDestroy() end() { log.push("left"); }
  }
  @Component() export class Audit {
    constructor(@InjectRepository(Sale) readonly sales: Repository<Sale>) {}
    async transaction(): Promise<string> { return (await this.sales.query("SELECT txid_current()::text AS id"))[0].id; }
  }
  @Injectable() export class Sales {
    constructor(@InjectRepository(Sale) readonly sales: Repository<Sale>, readonly visit: Visit, readonly audit: Audit) {}
    @Transactional() async sell(id: number) {
      await this.sales.insert({ id, tx: await this.audit.transaction() });
      await new Promise((resolve) => setTimeout(resolve, id % 5));
      if (id % 2) throw new nest.ConflictException();
      return { visit: this.visit.id, tx: await this.audit.transaction() };
    }
  }
  @Injectable() export class Door implements nest.CanActivate {
    constructor(readonly visit: Visit) {}
    canActivate(context: nest.ExecutionContext) {
      this.visit.id = Number(context.switchToHttp().getRequest().params.id);
      return this.visit.id >= 0;
    }
  }
  @Injectable() export class Envelope implements nest.NestInterceptor {
    intercept(_: nest.ExecutionContext, next: nest.CallHandler) { return next.handle().pipe(map((data) => ({ data }))); }
  }
  @Controller({ scope: nest.Scope.REQUEST }) export class Front {
    constructor(readonly sales: Sales) {}
    @Transactional() @nest.Post(":id") @nest.UseGuards(Door) @nest.UseInterceptors(Envelope)
    async sell(@Param("id", nest.ParseIntPipe) id: number) { return { id, ...(await this.sales.sell(id)) }; }
  }
  @Module({ imports: [TypeOrmModule.forFeature([Sale])], providers: [Sales], controllers: [Front] }) export class Shop {}
  export const moduleFor = (url: string) => ({
    module: class AppModule {},
    imports: [
      TypeOrmModule.forRoot({ type: "postgres", url, entities: [Sale], synchronize: true, dropSchema: true }),
      WeftlyModule.forRoot(Root),
      Shop,
    ],
  });`;

describe("Requests to a Nest application", function () {
  this.timeout(120_000);
  let server, pool;
  before(async function () {
    server = await orSkip(this, startPostgres);
    pool = new pg.Pool(server.config);
  });
  after(async () => {
    await pool?.end();
    await server?.stop();
  });

  forEachNest("with a database", ({ load }) => {
    let shop;
    for (const platform of ["Express", "Fastify"]) {
      it(`keeps 100 transactions and request beans apart on ${platform}, with TypeORM's repositories`, async () => {
        shop ??= await load(SHOP);
        const app = shop.keep(
          await shop.NestFactory.create(shop.moduleFor(server.url), new shop.adapters[platform](), QUIET),
        );
        await app.listen(0, "127.0.0.1");
        const url = await app.getUrl();
        const post = async (id) => {
          const response = await fetch(`${url}/${id}`, { method: "POST", headers: { connection: "close" } });
          return { status: response.status, ...(await response.json()).data };
        };
        const ids = Array.from({ length: 100 }, (_, id) => id);
        const answers = await Promise.all(ids.map(post));
        const { rows } = await pool.query("SELECT id, tx FROM sale ORDER BY id");

        expect(rows.map(({ id }) => id)).to.deep.equal(ids.filter((id) => id % 2 === 0));
        expect(new Set(rows.map(({ tx }) => tx)).size).to.equal(50);
        expect(answers).to.deep.equal(
          ids.map((id) => (id % 2 ? { status: 409 } : { status: 201, id, visit: id, tx: rows[id / 2].tx })),
        );
        expect(await post(-1)).to.deep.equal({ status: 403 });
        await app.close();
        expect(shop.log.splice(0)).to.have.length(101);
      });
    }

    it("has a PrismaService join the transaction", async function () {
      const { PrismaClient, PrismaPg } = await orSkip(this, loadPrisma);
      await pool.query("DROP TABLE IF EXISTS item; CREATE TABLE item (name text PRIMARY KEY)");
      globalThis.nestPrisma = { PrismaClient, adapter: new PrismaPg(server.config) };
      const app = await load(`
        import { PrismaTransactionManager } from "weftly/tx/prisma";
        declare const nestPrisma: { PrismaClient: new (options: object) => any; adapter: object };
        @Injectable() export class PrismaService extends nestPrisma.PrismaClient {
          constructor() { super({ adapter: nestPrisma.adapter }); }
          async onModuleInit() { await this.$connect(); log.push("connected"); }
        }
        @Application() export class Root {
          @Bean() transactions() { return new PrismaTransactionManager(new PrismaService() as any); }
        }
        @Injectable() export class Items {
          constructor(readonly prisma: PrismaService) {}
          @Transactional() async add(name: string) {
            await this.prisma.item.create({ data: { name } });
            if (name === "bad") throw new Error("refused");
          }
        }
        @Module({
          imports: [WeftlyModule.forRoot(Root)],
          providers: [
            Items,
            { provide: PrismaService, useFactory: (tx: PrismaTransactionManager) => tx.client, inject: ["transactions"] },
          ],
        })
        export class AppModule {}`);
      const items = (await app.start()).get(app.Items);
      const outcomes = await Promise.allSettled([items.add("good"), items.add("bad")]);
      expect(outcomes.map(({ reason }) => reason?.message)).to.deep.equal([undefined, "refused"]);
      expect((await pool.query("SELECT name FROM item")).rows).to.deep.equal([{ name: "good" }]);
      expect(app.log).to.deep.equal(["connected"]);
    });
  });
});
