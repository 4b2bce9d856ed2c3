import type { Class } from "../../core/table.js";
import type { MethodInfo } from "../method-info.js";
import { checkPointcut, DecidingPointcut, verdictOf, type PointcutLike, type PointcutVerdict } from "./pointcut.js";

type Decision = (method: MethodInfo, targetClass: Class) => PointcutVerdict;

function decisionOf(pointcut: PointcutLike): Decision {
  checkPointcut(pointcut);
  return (method, type) => verdictOf(pointcut, method, type);
}

/** `decisive` is the answer that settles it: true for a union, false for an intersection. */
function combined(parts: readonly Decision[], decisive: boolean): Decision {
  return (method, type) => {
    const tests: Exclude<PointcutVerdict, boolean>[] = [];
    for (const part of parts) {
      const verdict = part(method, type);
      if (verdict === decisive) return decisive;
      if (typeof verdict === "function") tests.push(verdict);
    }
    if (tests.length === 0) return !decisive;
    return (args, target) => tests[decisive ? "some" : "every"]((test) => test(args, target));
  };
}

/** Builds a pointcut from others. Each keeps its own class filter, and its own test of calls. */
export class ComposablePointcut extends DecidingPointcut {
  #decision: Decision;

  /** Starts from `pointcut`, or from every method. */
  constructor(pointcut?: PointcutLike) {
    super();
    this.#decision = pointcut === undefined ? () => true : decisionOf(pointcut);
  }

  /** Widens this pointcut to what any of the others matches. */
  union(...others: PointcutLike[]): this {
    this.#decision = combined([this.#decision, ...others.map(decisionOf)], true);
    return this;
  }

  /** Narrows this pointcut to what all of the others match. */
  intersection(...others: PointcutLike[]): this {
    this.#decision = combined([this.#decision, ...others.map(decisionOf)], false);
    return this;
  }

  /** Turns this pointcut into its opposite. */
  negate(): this {
    const decision = this.#decision;
    this.#decision = (method, type) => {
      const verdict = decision(method, type);
      return typeof verdict === "boolean" ? !verdict : (args, target) => !verdict(args, target);
    };
    return this;
  }

  decide(method: MethodInfo, targetClass: Class): PointcutVerdict {
    return this.#decision(method, targetClass);
  }
}

/** Combines pointcuts into new ones. */
export const Pointcuts = {
  /** What any of them matches. */
  union: (first: PointcutLike, ...others: PointcutLike[]): ComposablePointcut =>
    new ComposablePointcut(first).union(...others),
  /** What all of them match. */
  intersection: (first: PointcutLike, ...others: PointcutLike[]): ComposablePointcut =>
    new ComposablePointcut(first).intersection(...others),
  /** What it does not match. */
  negate: (pointcut: PointcutLike): ComposablePointcut => new ComposablePointcut(pointcut).negate(),
};
