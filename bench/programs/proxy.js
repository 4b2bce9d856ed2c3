// One contender of the proxy case: node proxy.js <es-proxy | weftly> <stack>
const ROUNDS = 5000;
const SAMPLES = 400;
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
  "es-proxy": async () => esProxy,
  weftly: async () => {
    const { ProxyFactory } = await import("weftly/proxy");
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

async function measure(contender, stack) {
  const wrap = await contenders[contender]();
  const interceptors = stacks[stack].map((type) => new type());
  const objects = [new Cart(), new Stock(), new Prices()].map((target) => wrap(target, interceptors));
  const times = [];
  let checksum = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const start = performance.now();
    checksum += work(...objects);
    times.push(((performance.now() - start) * 1e6) / ROUNDS / CALLS_PER_ROUND);
  }
  return { value: Math.min(...times), check: [checksum, interceptors.map(({ calls }) => calls)] };
}

console.log(JSON.stringify(await measure(process.argv[2], process.argv[3])));
