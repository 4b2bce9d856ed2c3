// The recorded stacks of aspects in fixtures/conformance/advice-order.json, and a reference for any other stack.
import fs from "node:fs";

export const { cases } = JSON.parse(
  fs.readFileSync(new URL("../../fixtures/conformance/advice-order.json", import.meta.url), "utf8"),
);

/** Runs `work(1)` and describes what its caller saw, in the form of a case's `expected`. */
export async function observe(work, trace) {
  trace.length = 0;
  try {
    const result = await work(1);
    return { trace: [...trace], result, error: null };
  } catch (error) {
    return { trace: [...trace], result: null, error: error.constructor.name };
  }
}

const KINDS = ["around", "before", "after", "afterReturning", "afterThrowing"];

/** What a stack without a transaction must do. Entries that share an `order` are advice of one aspect. */
export function interpret({ aspects, method }) {
  const trace = [];
  const ok = (result) => ({ result, error: null });
  const failed = (error) => ({ result: null, error });
  const stack = aspects.toSorted((a, b) => a.order - b.order || KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));

  function call(depth, x) {
    if (depth === stack.length) {
      trace.push(`method(${x})`);
      return method === "return" ? ok(x * 10) : failed(method);
    }
    const { name, kind, behaviour, errorType } = stack[depth];
    const log = (text) => trace.push(`${name}.${text}`);
    const next = (value = x) => call(depth + 1, value);
    const logged = (text, outcome) => (log(text), behaviour === "throw" ? failed("OtherError") : outcome);
    if (kind === "before") return logged("before") ?? next();
    if (kind !== "around") {
      const outcome = next();
      const { result, error } = outcome;
      if (kind === "after") return logged("after", outcome);
      if (kind === "afterReturning") return error ? outcome : logged(`afterReturning(${result})`, outcome);
      const caught =
        error && (!errorType || errorType === error || `${errorType} ${error}` === "AppError NotFoundError");
      return caught ? logged(`afterThrowing(${error})`, outcome) : outcome;
    }
    log(`around-start(${x})`);
    let outcome = behaviour === "skip" ? ok(0) : next(behaviour === "changeArgs" ? x + 1 : x);
    if (behaviour === (outcome.error ? "retry" : "twice")) outcome = next();
    if (outcome.error) {
      log(`around-caught(${outcome.error})`);
      return behaviour === "swallow" ? ok(-1) : behaviour === "replace" ? failed("OtherError") : outcome;
    }
    const result = outcome.result + (behaviour === "changeResult" ? 5 : 0);
    log(`around-end(${result})`);
    return ok(result);
  }
  const outcome = call(0, 1);
  return { trace, ...outcome };
}
