// What the clients ask. Each has an account of its own, and a request is a function of its number alone.
export const OPENING_BALANCE = 100_000;

export const accountOf = (client) => `account-${client}`;
export const ownerOf = (client) => `customer-${client}`;

/** `expected` is the status that the request must get, if it gets an answer. */
export function requestOf(number, client, clients) {
  const hash = Math.imul(number + 1, 2654435761) >>> 8;
  const other = (client + 1 + (hash % (clients - 1))) % clients;
  const body = { from: accountOf(client), to: accountOf(other), amount: 1 + (hash % 97) };
  const transfer = { id: `r${number}`, user: ownerOf(client), role: "customer", path: "/transfers", body };
  const kind = number % 100;
  if (kind < 10) return { ...transfer, path: `/accounts/${body.from}`, body: undefined, expected: 200 };
  if (kind < 18) return { ...transfer, body: { ...body, to: "nowhere" }, expected: 404 };
  if (kind < 20) return { ...transfer, body: { ...body, amount: 99_000_000 }, expected: 422 };
  if (kind < 22) return { ...transfer, role: "teller", expected: 403 };
  if (kind < 24) return { ...transfer, user: ownerOf(other), expected: 403 };
  return { ...transfer, hangUp: kind === 50 ? 1 + (hash % 40) : undefined, expected: 201 };
}
