import { once } from "node:events";
import http from "node:http";
import http2 from "node:http2";
import { pipeline, Readable } from "node:stream";
import { expect } from "chai";
import express from "express";
import Fastify from "fastify";
import { expressScopes, fastifyScopes, httpScopes } from "../../dist/runtime/web/index.js";
import { client, load, shops, until } from "./shop.js";

describe("web scopes behind a callback that another request runs", () => {
  const { start, listen } = shops();

  /** Like a client with one shared connection: the second caller's code calls both back. */
  function sharedConnection() {
    const waiting = [];
    return (_request, _response, next) => void (waiting.push(next) === 2 && waiting.splice(0).forEach((go) => go()));
  }
  const namesAt = (url) => Promise.all(["a", "b"].map((user) => client((_, init) => fetch(url, init), user).json()));

  it("are entered again by repeating the Express middleware", async () => {
    const { root, pages } = await start();
    const app = express().use(expressScopes(root), sharedConnection(), expressScopes(root));
    app.get("/", (_, response) => response.json([pages.caller.name]));
    expect(await namesAt(await listen(http.createServer(app)))).to.deep.equal([["a"], ["b"]]);
  });

  it("are entered again by the Fastify plugin", async () => {
    const { root, pages } = await start();
    const app = await Fastify().register(fastifyScopes(root));
    app.addHook("onRequest", sharedConnection()).get("/", () => [pages.caller.name]);
    expect(await namesAt(await listen((await app.ready()).server))).to.deep.equal([["a"], ["b"]]);
  });
});

describe("web scopes around a response that is cut short", () => {
  const { start, listen } = shops();

  it("let an earlier Fastify hook call callNotFound()", async () => {
    const { root, pages } = await start();
    const app = Fastify().addHook("onRequest", (_request, reply) => reply.callNotFound());
    await app.register(fastifyScopes(root));
    app.get("/", () => "found").setNotFoundHandler((_request, reply) => reply.code(404).send(pages.caller.name));
    expect(await app.inject({ url: "/", headers: { "x-user": "a" } })).to.include({ statusCode: 404, body: "a" });
  });

  it("end when the client leaves a download, and its stream has closed", async () => {
    const { root, pages, lines } = await start();
    const endless = () =>
      new Readable({
        read() {
          this.push(pages.line().repeat(10_000));
        },
      });
    const url = await listen(
      http.createServer(httpScopes(root, (_, response) => pipeline(endless(), response, () => {}))),
    );
    const [response] = await once(http.get(url, { headers: { "x-user": "a" } }), "response");
    response.destroy();
    await until(() => lines.includes("a destroyed"));
  });

  it("refuse a hangUpTimeout that is no time", async () => {
    const { root } = await start();
    expect(() => expressScopes(root, { hangUpTimeout: Infinity })).to.throw(RangeError, "hangUpTimeout must be");
  });
});

describe("web scopes without an HTTP/1 socket", () => {
  const { start, listen } = shops();

  async function hono(inCookie) {
    const shop = await start();
    const app = (await load("servers/hono.ts")).application(shop, inCookie);
    return { ...shop, ask: client((path, init) => app.request(path, init), "a") };
  }

  it("end with the body under Hono's app.request()", async () => {
    const { ask, lines } = await hono();
    const response = await ask("/stream");
    expect(lines).to.deep.equal([]);
    expect((await response.text()).replace(/\s/g, "")).to.equal("a".repeat(20));
    expect(lines).to.deep.equal(["a destroyed"]);
    expect(await (await ask("/written")).text()).to.equal("a\na\na\n");
    expect((await ask.json("/admin/where")).inChild).to.equal(true);
  });

  it("end when there is no body, it is cancelled, or the request is aborted", async () => {
    const { ask, lines } = await hono();
    await ask("/fail");
    await ask("/where", { method: "HEAD" });
    await (await ask("/where")).body.cancel();
    expect(lines.splice(0)).to.deep.equal(["a destroyed", "a destroyed", "a destroyed"]);
    const aborter = new AbortController();
    const answer = ask("/hang", { signal: aborter.signal });
    await until(() => lines.length > 0);
    aborter.abort();
    expect((await answer).status).to.equal(200);
    expect(lines).to.deep.equal(["a waits", "a goes on", "a destroyed"]);
  });

  it("have sessions when hono-sessions keeps them in the cookie", async () => {
    const { ask } = await hono(true);
    await ask.json("/cart");
    expect(await ask.json("/cart")).to.deep.equal(["a", "a"]);
  });

  it("work under Fastify's inject()", async () => {
    const shop = await start();
    const app = await (await load("servers/fastify.ts")).application(shop);
    const response = await app.inject({ method: "POST", url: "/who", headers: { "x-user": "a" }, payload: [1] });
    expect(response.json()).to.deep.include({ body: [1], after: "a" });
    await until(() => shop.lines.includes("a destroyed"));
  });

  it("work on HTTP/2, where requests share a connection", async () => {
    const { root, pages, options, lines } = await start();
    const signals = [];
    const listener = async (request, response) => {
      signals.push(pages.request.signal);
      response.end(request.url === "/hang" ? await pages.hang() : pages.line());
    };
    const session = http2.connect(await listen(http2.createServer(httpScopes(root, listener, options))));
    try {
      const hanging = session.request({ ":path": "/hang", "x-user": "a" });
      await until(() => lines.includes("a waits"));
      expect((await session.request({ ":path": "/", "x-user": "b" }).toArray()).join("")).to.equal("b\n");
      await until(() => lines.includes("b destroyed"));
      hanging.close(http2.constants.NGHTTP2_CANCEL);
      await once(hanging, "close");
      await until(() => lines.includes("a destroyed"));
      expect(signals.map(({ aborted }) => aborted)).to.deep.equal([true, false]);
    } finally {
      session.destroy();
    }
  });
});
