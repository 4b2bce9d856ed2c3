// One piece of advice as one function of a chain.
import type { AdviceKind, CallValue, Test } from "../model/advice.js";
import type { Method } from "../model/declarations.js";
import { ADVICE } from "../model/decorators.js";
import { useOf } from "../model/values.js";
import { block, list } from "./layout.js";
import { quote, type ModuleScope } from "./module-scope.js";

/** How a chain's functions name the arguments of the method. */
export interface CallShape {
  /** Absent when the number of arguments is not fixed: then they are `...args`. */
  readonly names?: readonly string[];
  /** The arguments, as a list for a call. */
  readonly args: readonly string[];
}

export function valueText({ names }: CallShape, value: CallValue): string {
  if (value.kind !== "argument") return value.kind;
  if (names) return names.at(value.index) ?? "undefined";
  return value.index < 0 ? `args[args.length - ${-value.index}]` : `args[${value.index}]`;
}

export function testText(scope: ModuleScope, shape: CallShape, test: Test): string {
  switch (test.kind) {
    case "and":
    case "or":
      return `(${test.operands.map((operand) => testText(scope, shape, operand)).join(test.kind === "and" ? " && " : " || ")})`;
    case "not":
      return `!(${testText(scope, shape, test.operand)})`;
    case "instanceof":
      return `${valueText(shape, test.value)} instanceof ${scope.class(test.class)}`;
    case "typeof":
      return `typeof ${valueText(shape, test.value)} === ${quote(test.name)}`;
    case "equals":
      return `${valueText(shape, test.value)} === ${test.literal}`;
    case "is-array":
      return `Array.isArray(${valueText(shape, test.value)})`;
    case "count": {
      const count = shape.names ? String(shape.names.length) : "args.length";
      return `(${count} >= ${test.atLeast}${test.atMost === undefined ? "" : ` && ${count} <= ${test.atMost}`})`;
    }
  }
}

/** Whether the copies of an advice method take the next link. */
export function copiesProceed(method: Parameters<typeof useOf>[0]): boolean {
  return !!useOf(method, "Around") || !useOf(method, ...ADVICE);
}

/** The pieces of one link, as text. */
export interface LinkParts {
  readonly kind: AdviceKind;
  /** The advised method. */
  readonly method: Method;
  readonly advice: Method;
  /** The parameter list of every link in the chain. */
  readonly parameters: string;
  /** The call of the next link. */
  readonly proceed: string;
  /** The call of the advice. */
  readonly run: string;
  readonly test?: string;
  readonly outcomeTest?: string;
}

const tryStatement = (body: string, clause: string, ...handler: string[]): string =>
  `try ${block([body])} ${clause} ${block(handler)}`;

const orReject = (body: string): string => tryStatement(body, "catch (error)", "return Promise.reject(error);");

const promises = ({ result, ownPromise }: Method): boolean => result === "promise" && !ownPromise;

function aroundBody({ method, advice, run }: LinkParts): string[] {
  // Callers of an async method must get a promise, whatever the advice returns or throws.
  return [promises(method) && !advice.async ? orReject(`return Promise.resolve(${run});`) : `return ${run};`];
}

function beforeBody({ method, run, proceed }: LinkParts, isAsync: boolean): string[] {
  const statement = isAsync ? `await ${run};` : promises(method) ? orReject(`${run};`) : `${run};`;
  return [statement, `return ${proceed};`];
}

function afterBody(scope: ModuleScope, { kind, method, advice, proceed, run, outcomeTest }: LinkParts): string[] {
  const isKept = !!method.body?.keepsPromise;
  if (method.result === "maybe" || method.ownPromise || isKept) {
    const callback = (name: string): string => `(${name}) => ${outcomeTest ? `${outcomeTest} && ` : ""}${run}`;
    const returned = kind === "afterThrowing" ? "undefined" : callback("result");
    const threw = kind === "afterReturning" ? "undefined" : callback("error");
    const observes = isKept && !method.ownPromise && advice.result === "sync" && advice.body?.onlyObserves;
    const follow = scope.runtime(method.ownPromise ? "watch" : "whenDone");
    const start = promises(method) ? block([orReject(`return Promise.resolve(${proceed});`)]) : proceed;
    return [`return ${follow}${list("(", [`() => ${start}`, returned, threw, ...(observes ? ["true"] : [])], ")")};`];
  }
  const awaits = method.result === "promise";
  const outcome = awaits ? `await ${proceed}` : proceed;
  const statement = `${outcomeTest ? `if (${outcomeTest}) ` : ""}${awaits && advice.result !== "sync" ? "await " : ""}${run};`;
  if (kind === "afterReturning") return [`const result = ${outcome};`, statement, "return result;"];
  if (kind === "afterThrowing") return [tryStatement(`return ${outcome};`, "catch (error)", statement, "throw error;")];
  return [tryStatement(`return ${outcome};`, "finally", statement)];
}

/** A function that runs the advice and the rest of the chain. Its name shows in stack traces. */
export function linkText(scope: ModuleScope, name: string, parts: LinkParts): string {
  const { kind, method, advice, parameters, proceed, test } = parts;
  const awaits = kind === "before" ? advice.result === "promise" : kind !== "around" && !method.body?.keepsPromise;
  const isAsync = promises(method) && awaits;
  const body =
    kind === "around" ? aroundBody(parts) : kind === "before" ? beforeBody(parts, isAsync) : afterBody(scope, parts);
  const skip = test ? [`if (!(${test})) return ${proceed};`] : [];
  return `${isAsync ? "async " : ""}function ${name}(${parameters}) ${block([...skip, ...body])}`;
}
