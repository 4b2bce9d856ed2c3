import http from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { survivors } from "../support/garbage.js";
import { httpScopes } from "../../dist/runtime/web/index.js";
import { shops, until } from "./shop.js";

describe("sessions", () => {
  const { start, listen } = shops();

  /** Each visit runs a function in a real request, in the session of that user. */
  async function visits(limits) {
    const shop = await start({ sessionId: (request) => request.headers["x-user"], ...limits });
    const works = [];
    const listener = async (request, response) => response.end(JSON.stringify(await works[request.url.slice(1)]()));
    const url = await listen(http.createServer(httpScopes(shop.root, listener, shop.options)));
    const visit = async (user, work = () => shop.pages.cart.add()) =>
      (await fetch(`${url}/${works.push(work) - 1}`, { headers: { "x-user": user } })).json();
    return { ...shop, visit, carts: () => shop.lines.filter((line) => line.startsWith("cart")) };
  }

  it("expire without another request", async () => {
    const { visit, carts } = await visits({ sessionTimeout: 20 });
    await visit("a");
    await visit("b");
    await until(() => carts().length === 2);
    expect(await visit("a")).to.deep.equal(["a"]);
  });

  it("do not expire under a request", async () => {
    const { visit, pages } = await visits({ sessionTimeout: 1 });
    const slowly = async () => (pages.cart.add(), await visit("b"), await sleep(30), pages.cart.add());
    expect(await visit("a", slowly)).to.deep.equal(["a", "a"]);
  });

  it("are bounded: the least recently used goes, and a request that needs no bean counts as use", async () => {
    const { visit, carts } = await visits({ maxSessions: 2 });
    await visit("a");
    await visit("b");
    await visit("a", () => null);
    await visit("only looking", () => null);
    await visit("c");
    await until(() => carts().length > 0);
    expect(carts()).to.deep.equal(["cart b destroyed"]);
    expect(await visit("a")).to.deep.equal(["a", "a"]);
  });

  it("are never pushed out under a request", async () => {
    const { visit, pages, carts } = await visits({ maxSessions: 1 });
    const crowded = async () => (
      pages.cart.add(),
      await visit("b"),
      await until(() => carts().length),
      pages.cart.add()
    );
    expect(await visit("a", crowded)).to.deep.equal(["a", "a"]);
    expect(carts()).to.deep.equal(["cart b destroyed"]);
  });

  it("can be injected and invalidated", async () => {
    const { visit, pages, carts } = await visits();
    await visit("a");
    const afresh = () => (pages.session.invalidate(), [pages.session.id, pages.cart.add()]);
    expect(await visit("a", afresh)).to.deep.equal(["a", ["a"]]);
    await until(() => carts().length === 1);
    expect(await visit("a")).to.deep.equal(["a", "a"]);
  });

  it("end, like open requests, before the singletons are destroyed", async () => {
    const { visit, pages, root, lines } = await visits();
    await visit("a");
    await until(() => lines.length === 1);
    await visit("b", async () => (pages.caller.name, await root.close(), null));
    expect(lines).to.deep.equal(["a destroyed", "b destroyed", "cart a destroyed", "journal destroyed"]);
  });

  it("do not keep the requests that started them", async () => {
    const { visit, pages } = await visits({ onError: undefined });
    const requests = [];
    const remember = () => (requests.push(new WeakRef(pages.request.headers)), pages.cart.add());
    for (let count = 0; count < 20; count++) await visit(`u${count}`, remember);
    // An open connection remembers its last request.
    expect(await survivors(requests, 4)).to.be.at.most(4);
  });

  it("are not shared between root contexts", async () => {
    const [first, second] = [await visits(), await visits()];
    await first.visit("a");
    expect(await second.visit("a")).to.deep.equal(["a"]);
  });

  it("refuse options that cannot hold", async () => {
    const { root, admin } = await start();
    const mounting = (context, options) => () => httpScopes(context, () => {}, options);
    expect(mounting(root, { maxSessions: 0 })).to.throw("maxSessions must be 1 or more");
    expect(mounting(root, { sessionTimeout: "30m" })).to.throw("sessionTimeout must be 1 or more");
    expect(mounting(root, { maxSession: 5 })).to.throw("Use maxSessions");
    expect(mounting(Promise.resolve(root))).to.throw("Await createContext()");
    mounting(root, { maxSessions: 5 })();
    expect(mounting(admin, { maxSessions: 6 })).to.throw("maxSessions is already 5");
  });
});
