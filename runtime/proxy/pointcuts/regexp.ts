import type { Class } from "../../core/table.js";
import { AopConfigError } from "../errors.js";
import { factsOf, type MethodInfo } from "../method-info.js";
import { StaticMethodMatcherPointcut } from "./pointcut.js";

/** A string must match the whole name, as in Spring. A `RegExp` may match any part of it. */
export type MethodPatterns = string | RegExp | readonly (string | RegExp)[];

function compiled(patterns: MethodPatterns): RegExp[] {
  return [patterns].flat().map((pattern) => {
    try {
      return typeof pattern === "string" ? new RegExp(`^(?:${new RegExp(pattern.trim()).source})$`) : pattern;
    } catch (cause) {
      throw new AopConfigError(`The pointcut pattern ${JSON.stringify(pattern)} is no regular expression.`, { cause });
    }
  });
}

/** Matches regular expressions against `package.Class.method`, for the target's class and for the declaring one. */
export class RegexpMethodPointcut extends StaticMethodMatcherPointcut {
  #included: RegExp[];
  #excluded: RegExp[];

  constructor(patterns: MethodPatterns = [], excludedPatterns: MethodPatterns = []) {
    super();
    this.#included = compiled(patterns);
    this.#excluded = compiled(excludedPatterns);
  }

  set pattern(pattern: string) {
    this.patterns = [pattern];
  }

  set patterns(patterns: readonly (string | RegExp)[]) {
    this.#included = compiled(patterns);
  }

  set excludedPattern(pattern: string) {
    this.excludedPatterns = [pattern];
  }

  set excludedPatterns(patterns: readonly (string | RegExp)[]) {
    this.#excluded = compiled(patterns);
  }

  matches(method: MethodInfo, targetClass: Class): boolean {
    if (this.#included.length === 0) throw new AopConfigError("A RegexpMethodPointcut has no patterns. Set patterns.");
    const types = [factsOf(method)?.typeName ?? targetClass.name, method.declaringTypeName];
    // Unlike test(), search() keeps no position in a global expression.
    const found = (pattern: RegExp): boolean => types.some((type) => `${type}.${method.name}`.search(pattern) >= 0);
    return this.#included.some(found) && !this.#excluded.some(found);
  }
}
