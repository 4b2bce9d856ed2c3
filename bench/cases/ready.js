// The ready annotations, against the libraries that they stand on or replace.
import { programsOf } from "../harness/programs.js";
import { atMost, compare, interleave } from "../harness/rounds.js";
import { timingLoop } from "../harness/timing.js";

const start = (type) => `@Application() class App {}\nconst bean = (await createContext(App)).getBean(${type});`;

export async function* cache({ rounds }) {
  for (const [title, isAsync, ttl] of [
    ["an async method", true, 0],
    ["an async method with a ttl", true, 300_000],
    ["a synchronous method", false, 0],
  ]) {
    const [async, wait, result] = isAsync ? ["async ", "await ", "Promise<number>"] : ["", "", "number"];
    // Every key is loaded first, so that misses have left their mark on the engine, as in a running application.
    const work = `const ids = Array.from({ length: 1024 }, (_, index) => "user-" + index);
      for (const id of ids) ${wait}bean.find(id);
      function work(i: number) { return bean.find(ids[i]); }
      ${timingLoop({ isAsync, extra: "bean.loads" })}`;
    const programs = programsOf(`cache-${title}`, {
      "lru-cache by hand": `import { LRUCache } from "lru-cache";
        class Users {
          loads = 0;
          cache = new LRUCache<string, number>({ max: 10_000, ttl: ${ttl} });
          ${async}find(id: string): ${result} {
            let found = this.cache.get(id);
            if (found === undefined) this.cache.set(id, (found = id.length + ++this.loads));
            return found;
          }
        }
        const bean = new Users();
        ${work}`,
      weftly: `import { Application, createContext, Service } from "weftly";
        import { Cacheable } from "weftly/cache";
        @Service() class Users {
          loads = 0;
          @Cacheable("users"${ttl ? `, { ttl: ${ttl} }` : ""}) ${async}find(id: string): ${result} { return id.length + ++this.loads; }
        }
        ${start("Users")}
        ${work}`,
    });
    yield compare(`A cache hit in ${title}`, "ns", await interleave(programs, rounds), atMost(2));
  }
}

const ORDER = `interface Order {
  id: string;
  status: "new" | "paid" | "sent";
  gift: boolean;
  note?: string;
  customer: { name: string; email: string; address: { street: string; city: string; zip: string } };
  lines: { sku: string; quantity: number; price: number }[];
  tags: string[];
}`;

// Each body is parsed from JSON, as a request's is. The checksum shows that every contender refuses the same wrong ones.
const VALIDATING = `const body = (i: number): any => JSON.parse(JSON.stringify({
    id: "order-" + i, status: ["new", "paid", "sent"][i % 3], gift: i % 2 === 0, note: i % 4 ? undefined : "ring twice",
    customer: { name: "Ann", email: "ann@example.com", address: { street: "1 High Street", city: "Leeds", zip: "LS1" } },
    lines: [1, 2, 3].map((line) => ({ sku: "sku-" + line, quantity: line, price: 9.5 * line })),
    tags: ["web", "spring-sale"],
  }));
  const bodies = Array.from({ length: 64 }, (_, index) => body(index));
  const spoilers: ((order: any) => unknown)[] = [(o) => (o.status = "lost"), (o) => delete o.customer.address.zip, (o) => (o.lines[2].price = "1"), (o) => o.tags.push(1)];
  const refused = spoilers.map((spoil) => { const order = body(0); spoil(order); try { return bean.place(order); } catch { return "refused"; } });
  function work(i: number) { return bean.place(bodies[i & 63]); }
  ${timingLoop({ extra: "refused" })}`;

export async function* validation({ rounds, only }) {
  const programs = programsOf(
    "validation",
    only({
      zod: `import { z } from "zod";
        const Order = z.object({
          id: z.string(), status: z.enum(["new", "paid", "sent"]), gift: z.boolean(), note: z.string().optional(),
          customer: z.object({ name: z.string(), email: z.string(), address: z.object({ street: z.string(), city: z.string(), zip: z.string() }) }),
          lines: z.array(z.object({ sku: z.string(), quantity: z.number(), price: z.number() })),
          tags: z.array(z.string()),
        });
        const bean = { place: (order: unknown) => Order.parse(order).lines.length };
        ${VALIDATING}`,
      weftly: `import { Application, createContext, Service } from "weftly";
        import { Validated } from "weftly/validation";
        ${ORDER}
        @Service() class Orders { @Validated() place(order: Order): number { return order.lines.length; } }
        ${start("Orders")}
        ${VALIDATING}`,
      "class-validator": `import "reflect-metadata";
        import { plainToInstance, Type } from "class-transformer";
        import { IsArray, IsBoolean, IsIn, IsNumber, IsOptional, IsString, ValidateNested, validateSync } from "class-validator";
        class Address { @IsString() street; @IsString() city; @IsString() zip; }
        class Customer { @IsString() name; @IsString() email; @ValidateNested() @Type(() => Address) address; }
        class Line { @IsString() sku; @IsNumber() quantity; @IsNumber() price; }
        class Order {
          @IsString() id; @IsIn(["new", "paid", "sent"]) status; @IsBoolean() gift; @IsOptional() @IsString() note;
          @ValidateNested() @Type(() => Customer) customer;
          @IsArray() @ValidateNested({ each: true }) @Type(() => Line) lines;
          @IsArray() @IsString({ each: true }) tags;
        }
        const bean = {
          place(given: object) {
            const order = plainToInstance(Order, given);
            if (validateSync(order).length > 0) throw new Error("invalid");
            return order.lines.length;
          },
        };
        ${VALIDATING}`,
    }),
  );
  const isFastest = ({ weftly, ...peers }) => Object.values(peers).every(({ ratio }) => weftly.ratio < ratio);
  yield compare("Validating an order", "ns", await interleave(programs, rounds), {
    "faster than each peer": isFastest,
  });
}
