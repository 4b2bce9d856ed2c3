import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { survivors } from "../support/garbage.js";
import { shops, until } from "./shop.js";

const post = (body) => ({ method: "POST", headers: { "content-type": "application/json" }, body });

for (const framework of ["http", "express", "fastify", "hono"]) {
  describe(`web scopes on ${framework}`, () => {
    const { serve } = shops();

    it("gives each of many concurrent requests its own advised bean, through one singleton", async () => {
      const { client, lines } = await serve(framework);
      const users = Array.from({ length: 30 }, (_, index) => `u${index}`);
      // The second round reuses the connections of the first.
      for (const round of [users, users.toReversed()]) {
        const answers = await Promise.all(round.map((user) => client(user).json("/who?q=1", post(`["${user}"]`))));
        expect(answers).to.deep.equal(
          round.map((user) => ({
            ...{ body: [user], before: user, after: user },
            ...{ greeting: `HELLO ${user.toUpperCase()}`, method: "POST", url: "/who?q=1" },
          })),
        );
      }
      await until(() => lines.length === 4 * users.length);
    });

    it("keeps the scope while a body arrives in pieces", async () => {
      const { url } = await serve(framework);
      const send = async (user) => {
        const headers = { "x-user": user, "content-type": "application/json" };
        const request = http.request(`${url}/who`, { method: "POST", headers, agent: false });
        for (const piece of ['["', user, '"]']) await (request.write(piece), sleep(15));
        const [response] = await once(request.end(), "response");
        return JSON.parse((await response.toArray()).join(""));
      };
      const answers = await Promise.all(["a", "b"].map(send));
      expect(answers.map(({ body, before, after }) => [...body, before, after].join(""))).to.deep.equal(["aaa", "bbb"]);
    });

    it("keeps the scope while a response streams, and destroys the bean after it", async () => {
      const { client, lines } = await serve(framework);
      const texts = await Promise.all(["a", "b"].map(async (user) => (await client(user)("/stream")).text()));
      expect(texts.map((text) => text.replace(/\s/g, ""))).to.deep.equal(["a".repeat(20), "b".repeat(20)]);
      await until(() => lines.length === 2);
      expect(lines).to.have.members(["a destroyed", "b destroyed"]);
    });

    it("destroys dependents first, and lets go of the beans", async () => {
      const { client, lines, journal } = await serve(framework);
      for (let count = 0; count < 20; count++) await client("a").json("/who", post("[]"));
      await until(() => lines.length === 40);
      expect(lines.slice(0, 2)).to.deep.equal(["draft of a destroyed", "a destroyed"]);
      expect(await survivors(journal.callers)).to.equal(0);
    });

    async function hangUp(user, options) {
      const { client, lines } = await serve(framework, options);
      const aborter = new AbortController();
      const answer = client(user)("/hang", { signal: aborter.signal }).catch(({ name }) => name);
      await until(() => lines.includes(`${user} waits`));
      aborter.abort();
      await until(() => lines.length === 3);
      expect(await answer).to.equal("AbortError");
      return lines;
    }

    it("keeps the beans after the client hangs up, until the handler ends the response", async () => {
      expect(await hangUp("a")).to.deep.equal(["a waits", "a goes on", "a destroyed"]);
    });

    it("takes the beans from a handler that outlasts hangUpTimeout, and says why", async () => {
      const lines = await hangUp("slow", { hangUpTimeout: 5 });
      expect(lines[1]).to.equal("slow destroyed");
      expect(lines[2]).to.match(/bean 'caller'.*The client has hung up.*within 5 ms.*hangUpTimeout/);
    });

    it("destroys the beans of pipelined requests when their connection closes", async () => {
      const { url, lines } = await serve(framework);
      const socket = net.connect(new URL(url).port, "127.0.0.1");
      socket.write(["a", "b"].map((user) => `GET /hang HTTP/1.1\r\nhost: shop\r\nx-user: ${user}\r\n\r\n`).join(""));
      await until(() => lines.length === 2);
      socket.destroy();
      await until(() => lines.length === 6);
      expect(lines).to.include.members(["a destroyed", "b destroyed"]);
    });

    it("destroys the beans of a request that fails, and reports a failing destroy callback", async () => {
      const { client, lines, errors } = await serve(framework);
      expect((await client("fragile")("/fail")).status).to.equal(500);
      await until(() => errors.length === 2);
      expect(lines).to.deep.equal(["fragile destroyed"]);
      expect(errors[0].message).to.equal("fragile failed");
      expect(errors[1].message).to.contain("bean 'caller': fragile broke");
    });

    it("injects the framework's own request and response", async () => {
      const { client } = await serve(framework);
      const responses = await Promise.all(["a", "b"].map((user) => client(user)("/native")));
      expect(responses.map(({ headers }) => headers.get("x-echo"))).to.deep.equal(["a", "b"]);
    });

    it("keeps a bean for each session of the framework's middleware, until that destroys the session", async () => {
      const { client, lines } = await serve(framework);
      const [a, b] = [client("a"), client("b")];
      expect(await a.json("/cart")).to.deep.equal(["a"]);
      expect(await b.json("/cart")).to.deep.equal(["b"]);
      expect(await a.json("/cart", { headers: { "x-user": "c" } })).to.deep.equal(["a", "c"]);
      await a.json("/logout");
      await until(() => lines.includes("cart a+c destroyed"));
      expect(await a.json("/cart")).to.deep.equal(["a"]);
      expect(await b.json("/cart")).to.deep.equal(["b", "b"]);
    });

    if (framework === "express" || framework === "fastify") {
      it("starts afresh when the session is regenerated", async () => {
        const { client, lines } = await serve(framework);
        const a = client("a");
        await a.json("/cart");
        expect(await a.json("/login", { headers: { "x-user": "b" } })).to.deep.equal(["b"]);
        await until(() => lines.includes("cart a destroyed"));
        expect(await a.json("/cart")).to.deep.equal(["b", "a"]);
      });
    }

    it("says what to add when there is no session middleware", async () => {
      const { client, errors } = await serve(framework, {}, { sessionless: true });
      expect((await client("a")("/cart")).status).to.equal(500);
      expect(errors[0].message).to.match(new RegExp(`bean 'cart'.*has no session.*${framework}Scopes`));
    });

    it("serves a mounted part from a child context, which shares the request's beans", async () => {
      const { client, lines, root, admin } = await serve(framework);
      expect(await client("a").json("/admin/where")).to.deep.equal({
        ...{ inChild: true, url: "/admin/where" },
        ...{ caller: "a", report: "a", draft: "Draft" },
      });
      await until(() => lines.length === 3);
      expect(lines).to.deep.equal(["draft of a destroyed", "report destroyed", "a destroyed"]);
      expect((await client("a").json("/where")).inChild).to.equal(false);
      if (framework === "express") expect((await client("a").json("/admin/passed")).inChild).to.equal(false);
      await root.close();
      expect(admin.isActive()).to.equal(false);
      expect(lines.slice(-2)).to.deep.equal(["admin destroyed", "journal destroyed"]);
    });
  });
}
