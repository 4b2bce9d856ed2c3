// A call through ProxyFactory against an ES Proxy that walks an interceptor list.
// Usage: npm run build && node bench/proxy/run.js [--json] [--quick]
// Each contender runs in a process of its own, so that none trains the optimiser for another. Times are CPU time.
import { execFileSync } from "node:child_process";
import { parseArgs } from "node:util";

const { values: flags, positionals } = parseArgs({
  options: { json: { type: "boolean" }, quick: { type: "boolean" } },
  allowPositionals: true,
});
const ROUNDS = flags.quick ? 20_000 : 200_000;
const SAMPLES = flags.quick ? 5 : 15;
const PROCESSES = flags.quick ? 1 : 3;
const CALLS_PER_ROUND = 6;

// Several classes, methods and interceptor classes, so that no shared call site sees only one of them.
class Cart {
  #total = 0;
  add(price, quantity) {
    return (this.#total = (this.#total + price * quantity) % 1009);
  }
  total() {
    return this.#total;
  }
}
class Stock {
  level = 0;
  receive(count) {
    return (this.level = (this.level + count) % 997);
  }
  reserve(count, limit) {
    return Math.min(count, limit, this.level);
  }
}
class Prices {
  net(price) {
    return price & 255;
  }
  gross(price, tax) {
    return (price + tax) & 255;
  }
}

class Counter {
  calls = 0;
  invoke(invocation) {
    this.calls++;
    return invocation.proceed();
  }
}
class Guard {
  calls = 0;
  invoke(invocation) {
    this.calls++;
    if (invocation.signature.name === "drop") throw new Error("refused");
    return invocation.proceed();
  }
}
class Finisher {
  calls = 0;
  invoke(invocation) {
    try {
      return invocation.proceed();
    } finally {
      this.calls++;
    }
  }
}

const finish = (invocation) => invocation.proceed();
/** Its invocation escapes, so ProxyFactory must make the full object. */
class Delegator {
  calls = 0;
  invoke(invocation) {
    this.calls++;
    return finish(invocation);
  }
}

const stacks = {
  none: [],
  "1 interceptor": [Counter],
  "3 interceptors": [Counter, Guard, Finisher],
  "1 interceptor that passes its invocation on": [Delegator],
};

/** The rival, written for speed: one wrapper for each method, and one invocation object for each call. */
function esProxy(target, interceptors) {
  class Invocation {
    constructor(signature, method, args) {
      this.target = target;
      this.signature = signature;
      this.method = method;
      this.args = args;
      this.index = 0;
    }
    proceed() {
      if (this.index === interceptors.length) return this.method.apply(this.target, this.args);
      return interceptors[this.index++].invoke(this);
    }
  }
  const wrappers = new Map();
  return new Proxy(target, {
    get(object, name) {
      const value = object[name];
      if (typeof value !== "function") return value;
      let wrapper = wrappers.get(name);
      if (!wrapper) {
        const signature = { name };
        wrappers.set(name, (wrapper = (...args) => new Invocation(signature, value, args).proceed()));
      }
      return wrapper;
    },
  });
}

const contenders = {
  direct: async () => (target) => target,
  "es-proxy": async () => esProxy,
  weftly: async () => {
    const { ProxyFactory } = await import("../../dist/runtime/proxy/index.js");
    return (target, advisors) => new ProxyFactory(target, { advisors }).getProxy();
  },
};

function work(cart, stock, prices) {
  let sum = 0;
  for (let round = 0; round < ROUNDS; round++) {
    sum += cart.add(round & 63, 2) + cart.total() + stock.receive(3) + stock.reserve(round, 50);
    sum = (sum + prices.net(round) + prices.gross(round, 19)) % 1_000_003;
  }
  return sum;
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

async function measure(contender, stack) {
  const wrap = await contenders[contender]();
  const interceptors = stacks[stack].map((type) => new type());
  const objects = [new Cart(), new Stock(), new Prices()].map((target) => wrap(target, interceptors));
  const times = [];
  let checksum = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const start = process.cpuUsage();
    checksum += work(...objects);
    const { user, system } = process.cpuUsage(start);
    times.push(((user + system) * 1000) / ROUNDS / CALLS_PER_ROUND);
  }
  return { nanoseconds: median(times), checksum, intercepted: interceptors.map(({ calls }) => calls) };
}

function inOwnProcess(contender, stack) {
  const args = [import.meta.filename, contender, stack, ...(flags.quick ? ["--quick"] : [])];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
}

function compare(stack, checksum) {
  const times = { "es-proxy": [], weftly: [] };
  for (let turn = 0; turn < PROCESSES; turn++) {
    for (const contender of Object.keys(times)) {
      const run = inOwnProcess(contender, stack);
      const complete = run.intercepted.every((calls) => calls === ROUNDS * CALLS_PER_ROUND * SAMPLES);
      if (run.checksum !== checksum || !complete) throw new Error(`${contender} is wrong: ${JSON.stringify(run)}`);
      times[contender].push(run.nanoseconds);
    }
  }
  const [esProxyTime, weftlyTime] = [median(times["es-proxy"]), median(times.weftly)];
  return { stack, esProxy: esProxyTime, weftly: weftlyTime, ratio: esProxyTime / weftlyTime };
}

if (positionals.length > 0) {
  console.log(JSON.stringify(await measure(positionals[0], positionals[1])));
} else {
  const direct = inOwnProcess("direct", "none");
  const rows = Object.keys(stacks)
    .slice(1)
    .map((stack) => compare(stack, direct.checksum));
  if (flags.json) console.log(JSON.stringify({ node: process.version, direct: direct.nanoseconds, rows }));
  else {
    console.log(`Node ${process.version}; an unadvised call takes ${direct.nanoseconds.toFixed(1)} ns`);
    for (const { stack, esProxy: rival, weftly, ratio } of rows) {
      console.log(
        `${stack}: ES Proxy ${rival.toFixed(1)} ns, ProxyFactory ${weftly.toFixed(1)} ns, ` +
          `${ratio.toFixed(2)} times as fast`,
      );
    }
  }
}
