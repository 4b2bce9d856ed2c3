// Starts the application of fixtures/web, and servers for it on loopback.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { createContext } from "../../dist/runtime/index.js";
import { build, fixture } from "../support/project.js";

let project;

export const load = (file) => (project ??= build(fixture("web"), { node: true })).load(file);

export async function until(condition) {
  for (const deadline = Date.now() + 30_000; !condition(); await sleep(2)) {
    if (Date.now() > deadline) throw new Error(`It never happened: ${condition}`);
  }
}

/** Gives functions that start things, which are stopped after each test. */
export function shops() {
  const stops = [];
  const { Request, Response } = globalThis;
  afterEach(async () => {
    // Hono's server replaces these.
    Object.assign(globalThis, { Request, Response });
    for (const stop of stops.splice(0).reverse()) await stop();
  });

  async function start(options = {}, more = {}) {
    const [shop, { Admin }, { Natives, NativesOnly }] = await Promise.all(
      ["shop/app.ts", "admin/app.ts", "servers/natives.ts"].map(load),
    );
    const root = await createContext(shop.Shop);
    const admin = await createContext(Admin, { parent: root });
    const other = await createContext(NativesOnly);
    stops.push(() => Promise.all([root.close(), other.close()]));
    const errors = [];
    const journal = root.getBean(shop.Journal);
    return {
      ...{ root, admin, errors, journal, lines: journal.lines, pages: root.getBean(shop.Pages) },
      natives: other.getBean(Natives),
      options: { onError: (error) => errors.push(error), ...options },
      ...more,
    };
  }

  async function listen(server) {
    await once(server.listen(0, "127.0.0.1"), "listening");
    stops.push(() => (server.close(), server.closeAllConnections?.()));
    return `http://127.0.0.1:${server.address().port}`;
  }

  async function serve(framework, options, more) {
    const setup = await start(options, more);
    const url = await listen(await (await load(`servers/${framework}.ts`)).serve(setup));
    return { ...setup, url, client: (user) => client((path, init) => fetch(url + path, init), user) };
  }

  return { start, listen, serve };
}

/** A client that keeps its cookie, as a browser does. */
export function client(send, user) {
  let cookie;
  const request = async (path, { headers, ...init } = {}) => {
    const response = await send(path, { ...init, headers: { "x-user": user, ...(cookie && { cookie }), ...headers } });
    cookie = response.headers.getSetCookie().at(-1)?.split(";")[0] ?? cookie;
    return response;
  };
  return Object.assign(request, { json: async (path, init) => (await request(path, init)).json() });
}
