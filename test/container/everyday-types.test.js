import { expect } from "chai";
import { build, expectFindings } from "../support/project.js";

const IMPORTS = `import { Application, Autowired, Bean, Component, Configuration, createContext } from "weftly";
import type { Qualified } from "weftly";`;

/** Starts a one-file application, and gives what its `User` class was injected with. */
async function injected(source, settings) {
  const app = `${IMPORTS}\n${source}\n@Application() export class App {}
    export const start = async () => (await createContext(App)).getBean(User);`;
  return { ...(await (await build({ "app.ts": app, ...settings?.files }, settings).load()).start()) };
}

describe("everyday types", () => {
  it("an alias of a named type is transparent, and any other alias is a key of its own", async () => {
    const user = await injected(`
      interface Store<T> { item: T }
      type Numbers = Store<number>;
      type Again = Numbers;
      type Port = number;
      type Retries = number;
      type Handler<T> = (value: T) => string;
      type Names = string[];
      @Configuration() class Beans {
        @Bean() a(): Store<number> { return { item: 1 }; }
        @Bean() b(): Store<string> { return { item: "s" }; }
        @Bean() c(): Port { return 8080; }
        @Bean() d(): Retries { return 3; }
        @Bean() e(): Handler<number> { return () => "number"; }
        @Bean() f(): Handler<Port> { return () => "port"; }
        @Bean() g(): Handler<string> { return () => "string"; }
        @Bean() h(): Names { return ["x"]; }
      }
      @Component() class User {
        handled: string;
        constructor(public store: Again, public port: Port, public retries: Retries, h: Handler<string>, public names: Names) {
          this.handled = h("");
        }
      }`);
    expect(user).to.deep.equal({ store: { item: 1 }, port: 8080, retries: 3, handled: "string", names: ["x"] });
  });

  it("a computed alias matches a declared bean, and an inferred one by where its type came from", async () => {
    const user = await injected(`
      const connect = (url: string) => ({ url, open: true });
      function cache() { return { size: 2 }; }
      async function later() { return { late: true }; }
      type Db = ReturnType<typeof connect>;
      type Cache = ReturnType<typeof cache>;
      type Infer<T extends { output: unknown }> = T["output"];
      declare const schema: { output: { level: number } };
      type Settings = Infer<typeof schema>;
      @Configuration() class Beans {
        @Bean() one(): Db { return connect("db"); }
        @Bean() two() { return cache(); }
        @Bean() three() { return later(); }
        @Bean() four(): Settings { return { level: 4 }; }
      }
      @Component() class User {
        constructor(public a: Db, public b: Cache, public c: Awaited<ReturnType<typeof later>>, public d: Settings) {}
      }`);
    expect(user).to.deep.equal({ a: { url: "db", open: true }, b: { size: 2 }, c: { late: true }, d: { level: 4 } });
  });

  it("a bare primitive, function or object type is found by name or qualifier", async () => {
    const user = await injected(`
      @Configuration() class Beans {
        @Bean() port(): number { return 80; }
        @Bean() limit() { return 5; }
        @Bean() clock(): () => number { return () => 7; }
        @Bean() point() { return { x: 1 }; }
        @Bean() hosts(): string[] { return ["a"]; }
      }
      @Component() class User {
        now: number;
        constructor(public port: number, public most: Qualified<number, "limit">, clock: () => number,
          public point: { x: number }, public hosts: string[], public retries = 3) { this.now = clock(); }
      }`);
    expect(user).to.deep.equal({ port: 80, most: 5, now: 7, point: { x: 1 }, hosts: ["a"], retries: 3 });
  });

  it("type arguments follow variance", async () => {
    const user = await injected(`
      class Order { id = 1; }
      class Rush extends Order { due = 2; }
      interface Source<T> { name: string; next(): T }
      interface Sink<T> { name: string; take(item: T): void }
      interface Store<T> extends Source<T>, Sink<T> {}
      interface Tagged<T> { name: string }
      @Configuration() class Beans {
        @Bean() rushes(): Source<Rush> { return { name: "rushes", next: () => new Rush() }; }
        @Bean() orders(): Sink<Order> { return { name: "orders", take() {} }; }
        @Bean() store(): Store<Rush> { return { name: "store", next: () => new Rush(), take() {} }; }
        @Bean() tagged(): Tagged<Rush> { return { name: "tagged" }; }
      }
      const names = (beans: { name: string }[]) => beans.map(({ name }) => name).join();
      @Component() class User {
        found: string[];
        constructor(a: Source<Order>[], b: Sink<Rush>[], c: Sink<Order>[], d: Store<Order>[], e: Store<any>[], f: Tagged<Order>[]) {
          this.found = [a, b, c, d, e, f].map(names);
        }
      }`);
    expect(user.found).to.deep.equal(["rushes,store", "orders,store", "orders", "", "store", ""]);
  });

  it("merged interfaces, mixins, enums, intersections and default type arguments count", async () => {
    const user = await injected(`
      interface Named { label(): string }
      interface Merged { merged?: true }
      interface Box<T = string> { value: T }
      enum Mode { Fast = "fast" }
      class Base { @Autowired() mode!: Mode; constructor(public box: Box) {} }
      function Labelled<T extends new (...args: any[]) => object>(Parent: T) {
        return class extends Parent implements Named { label() { return "labelled"; } };
      }
      interface Thing extends Merged {}
      @Component() class Thing extends Labelled(Base) {}
      @Configuration() class Beans {
        @Bean() text(): Box<string> { return { value: "v" }; }
        @Bean() speed(): Mode { return Mode.Fast; }
      }
      @Component() class User {
        seen: unknown[];
        constructor(a: Named, b: Merged, c: Base, d: Named & Merged) { this.seen = [a.label(), b === a, c.box.value, c.mode, d === a]; }
      }`);
    expect(user.seen).to.deep.equal(["labelled", true, "v", "fast", true]);
  });

  it("types from packages and from Node are keys too", async () => {
    const user = await injected(
      `import { EventEmitter } from "node:events";
      import type { Readable } from "stream";
      import { PassThrough } from "node:stream";
      import express, { type Express } from "express";
      import pg from "pg";
      import { Import } from "weftly";
      @Configuration() @Import(pg.Pool) class Beans {
        @Bean() pipe() { return new PassThrough(); }
        @Bean() web() { return express(); }
        @Bean() home() { return new URL("file:///home"); }
        @Bean() cache(): Map<string, number> { return new Map([["a", 1]]); }
      }
      import Legacy = require("./legacy.cjs");
      @Component() class Bus extends EventEmitter { kind = "bus"; }
      @Component() class User {
        seen: unknown[];
        constructor(a: Readable, bus: EventEmitter, c: URL, d: Map<string, number>, e: Express, f: pg.Pool, g: Legacy) {
          this.seen = [a instanceof PassThrough, bus instanceof Bus, c.href, d.get("a"), typeof e.listen, f instanceof pg.Pool, g instanceof Legacy];
        }
      }`,
      {
        node: true,
        files: { "legacy.cts": 'import { Component } from "weftly"; @Component() class Legacy {} export = Legacy;' },
      },
    );
    expect(user.seen).to.deep.equal([true, true, "file:///home", 1, "function", true, true]);
  });

  it("says what is missing when a class fits only by shape, or a factory declares too little", () => {
    const { findings } = expectFindings({
      "app.ts": `${IMPORTS}
        interface Mailer { send(): void }
        interface Clock { now(): number }
        @Component() class Smtp { send() {} }
        @Configuration() class Beans { @Bean() clock() { return { now: () => 1 }; } }
        @Component() class User {
          @Autowired() mailer!: Mailer; // error: missing-bean
          @Autowired() clock!: Clock; // error: missing-bean
          @Autowired() port!: number; // error: needs-name
        }
        @Application() class App {}`,
    });
    expect(findings[0].message).to.include("implements Mailer");
    expect(findings[1].message).to.include("return type");
  });
});
