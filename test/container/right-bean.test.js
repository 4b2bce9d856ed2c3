// A slot gets a bean of its own type, however large, inferred or callable that type is.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { loadPrisma } from "../support/drivers.js";
import { build, expectFindings, repository, temporaryFolder } from "../support/project.js";

const HEAD = `import { Application, Bean, Component, Configuration, createContext, Scope } from "weftly";
  import type { Lazy, Qualified } from "weftly";
  import { AsyncScope } from "weftly/web";`;
const ROOT = `@Application() export class App {}
  export const job = new AsyncScope();
  export const start = async () => (await createContext(App, { scopes: { job } })).getBean(User);`;
const app = (source) => ({ "app.ts": `${HEAD}\n${source}\n${ROOT}` });
const started = async (project) => (await project.load()).start();

describe("a large type", () => {
  const TYPES = `export interface Box<T> { get(): T }
    export interface Cell<T> { get(): T; set(value: T): void }
    export interface Pair<A, B> { a: A; b: B }
    export class Cat { cat = 1 }
    export class Dog { dog = 1 }
    const make = <T>(name: string) => name as T;`;
  const nested = (wrapper, depth, inner) => `${wrapper}<`.repeat(depth) + inner + ">".repeat(depth);

  it("fits only itself at any depth, written, inferred or behind aliases", async () => {
    const aliases = (name, leaf, count, next) =>
      Array.from({ length: count }, (_, n) => `type ${name}${n} = ${n ? next(`${name}${n - 1}`) : leaf};`).join("\n");
    const record = (middle) =>
      `{ ${Array.from({ length: 60 }, (_, n) => `field${n}: ${n === 30 ? middle : "string"}`).join("; ")} }`;
    const types = {
      shallow: (leaf) => nested("Box", 8, leaf),
      invariant: (leaf) => nested("Cell", 40, leaf),
      pastTheLimit: (leaf) => nested("Box", 210, leaf),
      aliased: (leaf) => `Chain${leaf}19`,
      doubled: (leaf) => `Double${leaf}13`,
      longRecord: (leaf) => `Cell<${record(leaf)}>`,
    };
    const each = (line) =>
      Object.entries(types)
        .map(([name, type]) => line(name, type))
        .join("\n");
    const user = await started(
      build(
        app(`${TYPES}
          ${["Cat", "Dog"].map((leaf) => aliases(`Chain${leaf}`, leaf, 20, (inner) => `Box<${inner}>`)).join("\n")}
          ${["Cat", "Dog"].map((leaf) => aliases(`Double${leaf}`, leaf, 14, (inner) => `Pair<${inner}, ${inner}>`)).join("\n")}
          @Configuration() export class Cats {
            ${each((name, type) => `@Bean() ${name}() { return make<${type("Cat")}>("${name}"); }`)}
          }
          @Component() export class User {
            constructor(
              ${each((name, type) => `readonly ${name}Cat: ${type("Cat")},`)}
              ${each((name, type) => `readonly ${name}Dog?: ${type("Dog")},`)}
            ) {}
          }`),
      ),
    );
    for (const name of Object.keys(types))
      expect([user[`${name}Cat`], user[`${name}Dog`]], name).to.deep.equal([name, undefined]);
  });

  it("that doubles with each base class gives output in proportion to the hierarchy", async () => {
    const sizeAt = async (levels) => {
      const bases = Array.from({ length: levels }, (_, n) => `export class L${n + 1}<T> extends L${n}<Pair<T, T>> {}`);
      const project = build(
        app(`${TYPES}
          export class L0<T> { value?: T; take(value: T): void {} }
          ${bases.join("\n")}
          @Component() export class Cats extends L${levels}<Cat> {}
          @Component() export class Dogs extends L${levels}<Dog> {}
          @Component() export class User {
            constructor(readonly cats: L${levels - 2}<Pair<Pair<Cat, Cat>, Pair<Cat, Cat>>>, readonly all: L0<any>[]) {}
          }`),
        { compilerOptions: { declaration: true } },
      );
      const { cats, all } = await started(project);
      expect([cats.constructor.name, all.length]).to.deep.equal(["Cats", 2]);
      return project.emitted("app.ts").length;
    };
    expect(await sizeAt(40)).to.be.below(2.5 * (await sizeAt(20)));
  });
});

describe("the inferred type of a @Bean method", () => {
  it("fits an alias of the same type, but only if no bean is declared as that", async () => {
    const user = await started(
      build(
        app(`export class Holder<T> { constructor(readonly value: T) {} }
          const connect = () => Object.assign(new Holder(1), { extra: true });
          type Client = ReturnType<typeof connect>;
          type Port = number;
          type Host = string;
          type Names = string[];
          @Configuration() export class Beans {
            @Bean() client() { return new Holder(connect()); }
            @Bean() port() { return new Holder(80); }
            @Bean() text() { return new Holder("any text"); }
            @Bean() host(): Holder<Host> { return new Holder("localhost"); }
            @Bean() count() { return 3; }
            @Bean() plain(): Holder<string[]> { return new Holder([]); }
          }
          @Component() export class User {
            constructor(
              readonly client: Holder<Client>,
              readonly port: Holder<Port>,
              readonly host: Holder<Host>,
              readonly named: Qualified<Holder<Host>, "text">,
              readonly bare?: Port,
              readonly names?: Holder<Names>,
            ) {}
          }`),
      ),
    );
    const { client, port, host, named, bare, names } = user;
    expect([client.value.extra, port.value, host.value, named.value]).to.deep.equal([
      true,
      80,
      "localhost",
      "any text",
    ]);
    expect([bare, names]).to.deep.equal([undefined, undefined]);
  });

  it("fits with Drizzle, and tells two schemas apart", async () => {
    const user = await started(
      build(
        app(`import { drizzle } from "drizzle-orm/node-postgres";
          import { pgTable, text } from "drizzle-orm/pg-core";
          import { Pool } from "pg";
          import { DrizzleTransactionManager } from "weftly/tx/drizzle";
          const shop = () => drizzle(new Pool(), { schema: { item: pgTable("item", { name: text() }) } });
          const blog = () => drizzle(new Pool(), { schema: { item: pgTable("item", { title: text() }) } });
          type Shop = ReturnType<typeof shop>;
          type Blog = ReturnType<typeof blog>;
          @Configuration() export class Data {
            @Bean() manager() { return new DrizzleTransactionManager(shop()); }
            @Bean() db(manager: DrizzleTransactionManager<Shop>) { return manager.client; }
          }
          @Component() export class User {
            constructor(readonly shop: Shop, readonly blog?: DrizzleTransactionManager<Blog>) {}
          }`),
        { node: true },
      ),
    );
    expect([Object.keys(user.shop.query), user.blog]).to.deep.equal([["item"], undefined]);
  });

  it("fits with Prisma's client, extended or not", () => {
    loadPrisma();
    const folder = temporaryFolder();
    fs.symlinkSync(path.join(repository, "test/drivers/node_modules"), path.join(folder, "node_modules"), "junction");
    const { findings } = build(
      app(`import { PrismaPg } from "@prisma/adapter-pg";
        import { PrismaClient } from "@prisma/client";
        import { PrismaTransactionManager } from "weftly/tx/prisma";
        const connect = () => new PrismaClient({ adapter: new PrismaPg({}) });
        const extend = () => connect().$extends({ client: { greet: () => "hello" } });
        type Plain = ReturnType<typeof connect>;
        type Extended = ReturnType<typeof extend>;
        @Configuration() export class Data {
          @Bean() plain() { return new PrismaTransactionManager(connect()); }
          @Bean() extended() { return new PrismaTransactionManager(extend()); }
          @Bean() first(manager: PrismaTransactionManager<Plain>) { return manager.client; }
          @Bean() second(manager: PrismaTransactionManager<Extended>) { return manager.client; }
        }
        @Component() export class User {
          constructor(readonly one: Plain, readonly two: Extended) {}
        }`),
      { folder, node: true },
    );
    expect(findings).to.deep.equal([]);
  });
});

describe("a stand-in for a callable type", () => {
  it("can be called, with or without new, and a stand-in for anything else is no function", async () => {
    const project = expectFindings(
      app(`import knex, { type Knex } from "knex";
        interface Greets { (name: string): string }
        export interface Greeter extends Greets { language: string }
        export type Counter = (() => number) & { step: number };
        class Row { constructor(readonly id: number) {} }
        export type Model = new (id: number) => Row;
        export type Lines = readonly string[];
        export interface Plain { size: number }
        let made = 0;
        @Configuration() export class Beans {
          @Bean() @Scope("job") db(): Knex { return knex({ client: "pg" }); }
          @Bean() @Scope("job") greeter(): Greeter {
            const number = ++made;
            return Object.assign((name: string) => name + number, { language: "en" });
          }
          @Bean() counter(): Counter { return Object.assign(() => 7, { step: 1 }); }
          @Bean() @Scope("job") model(): Model { return Row; }
          @Bean() @Scope("job") lines(): Lines { return ["a"]; }
          @Bean() @Scope("job") plain(): Plain { return { size: 1 }; }
        }
        @Component() export class User {
          constructor(
            readonly db: Knex,
            readonly greeter: Greeter,
            readonly counter: Lazy<Counter>,
            readonly model: Model,
            readonly lines: Lines,
            readonly plain: Plain,
          ) {}
        }`),
      { node: true },
    );
    const { job } = await project.load();
    const { db, greeter, counter, model, lines, plain } = await started(project);
    const use = () => [db("users").toString(), greeter("Ann"), greeter.language, new model(4).id, [...lines]];
    expect(await job.run(use)).to.deep.equal(['select * from "users"', "Ann1", "en", 4, ["a"]]);
    expect(await job.run(() => greeter("Bo"))).to.equal("Bo2");
    expect([counter(), Array.isArray(lines), typeof plain]).to.deep.equal([7, true, "object"]);
  });
});
