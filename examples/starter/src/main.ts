import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { createContext } from "weftly";
import { Accounts, Refusal } from "./accounts.js";
import { App } from "./app.js";

const context = await createContext(App);
const accounts = context.getBean(Accounts);

async function answer(method: string | undefined, url: URL): Promise<[status: number, body: unknown]> {
  if (method === "GET" && url.pathname === "/") return [200, await accounts.balances()];
  if (method !== "POST" || url.pathname !== "/transfers") return [404, { error: "Try GET / or POST /transfers." }];
  const { from = "", to = "", amount } = Object.fromEntries(url.searchParams);
  await accounts.transfer(from, to, Number(amount));
  return [200, await accounts.balances()];
}

const server = createServer(async (request, response) => {
  const send = (status: number, body: unknown): void => {
    response.writeHead(status, { "content-type": "application/json" }).end(`${JSON.stringify(body)}\n`);
  };
  try {
    send(...(await answer(request.method, new URL(request.url ?? "/", "http://localhost"))));
  } catch (error) {
    if (error instanceof Refusal) return send(400, { error: error.message });
    console.error(error);
    send(500, { error: "Something went wrong." });
  }
});

server.listen(Number(process.env.PORT ?? 3000), "127.0.0.1", () => {
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  console.log(`Listening on ${address}`);
  console.log(`Try: curl -X POST "${address}/transfers?from=checking&to=savings&amount=30"`);
});

for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => server.close(() => void context.close()));
