import { setImmediate as tick } from "node:timers/promises";
import { expect } from "chai";
import { DefaultPointcutAdvisor, ProxyFactory } from "weftly/proxy";
import { TransactionInterceptor, TransactionManager } from "weftly/tx";
import { cases, observe } from "../support/advice-order.js";

class AppError extends Error {}
class NotFoundError extends AppError {}
class OtherError extends Error {}
const errors = { AppError, NotFoundError, OtherError };

/** Runs a generator whose `yield` is a plain value in a synchronous method, and an `await` in an async one. */
function drive(steps, isAsync, method = "next", input = undefined) {
  const { done, value } = steps[method](input);
  if (done) return value;
  const resume = (how) => (outcome) => drive(steps, isAsync, how, outcome);
  return isAsync ? value.then(resume("next"), resume("throw")) : resume("next")(value);
}

function* around(call, behaviour, log) {
  const [x] = call.args;
  log(`around-start(${x})`);
  let value = 0;
  try {
    try {
      if (behaviour !== "skip") value = yield call.proceed(behaviour === "changeArgs" ? [x + 1] : undefined);
    } catch (error) {
      if (behaviour !== "retry") throw error;
      value = yield call.proceed();
    }
    if (behaviour === "twice") value = yield call.proceed();
  } catch (error) {
    log(`around-caught(${error.constructor.name})`);
    if (behaviour === "swallow") return -1;
    throw behaviour === "replace" ? new OtherError() : error;
  }
  if (behaviour === "changeResult") value += 5;
  log(`around-end(${value})`);
  return value;
}

function adviceFor({ name, kind, behaviour, errorType }, trace, isAsync) {
  const log = (text) => {
    trace.push(`${name}.${text}`);
    if (behaviour === "throw") throw new OtherError();
  };
  return {
    around: { invoke: (call) => drive(around(call, behaviour, log), isAsync) },
    before: { before: () => log("before") },
    after: { after: () => log("after") },
    afterReturning: { afterReturning: (value) => log(`afterReturning(${value})`) },
    afterThrowing: {
      errorType: errors[errorType],
      afterThrowing: (error) => log(`afterThrowing(${error.constructor.name})`),
    },
  }[kind];
}

function proxyFor({ aspects, transaction, method }, trace, isAsync) {
  const work = (x) => {
    trace.push(`method(${x})`);
    if (method !== "return") throw new errors[method]();
    return x * 10;
  };
  const stack = aspects.map((aspect) => [aspect.order, adviceFor(aspect, trace, isAsync)]);
  if (transaction !== null) {
    const driver = ["begin", "commit", "rollback"].map((step) => [step, () => void trace.push(`tx.${step}`)]);
    const manager = new TransactionManager(Object.fromEntries(driver));
    stack.push([transaction === "default" ? Infinity : transaction, new TransactionInterceptor(manager)]);
  }
  const factory = new ProxyFactory({ work: isAsync ? async (x) => (await tick(), work(x)) : work });
  for (const [, advice] of stack.sort(([a], [b]) => a - b)) factory.addAdvisor(new DefaultPointcutAdvisor(advice));
  return factory.getProxy();
}

describe("the recorded advice order, through ProxyFactory", () => {
  for (const recorded of cases) {
    // Only an async method can be transactional.
    for (const isAsync of recorded.transaction === null ? [false, true] : [true]) {
      it(`${recorded.name} (${isAsync ? "async" : "synchronous"})`, async () => {
        const trace = [];
        const proxy = proxyFor(recorded, trace, isAsync);
        let returned;
        const seen = await observe((x) => (returned = proxy.work(x)), trace);
        expect(seen).to.deep.equal(recorded.expected);
        expect(returned instanceof Promise).to.equal(isAsync);
      });
    }
  }

  it("refuses a transaction around a synchronous method, before the method runs", () => {
    const trace = [];
    const proxy = proxyFor({ aspects: [], transaction: "default", method: "return" }, trace, false);
    expect(() => proxy.work(1)).to.throw("not known to be async");
    expect(trace).to.deep.equal([]);
  });
});
