import { AopConfigError } from "../errors.js";
import type { MethodInfo } from "../method-info.js";
import { fitsPattern, namesIn, type NameList } from "../name-pattern.js";
import { StaticMethodMatcherPointcut } from "./pointcut.js";

/** Matches methods by name. `*` stands for any text: `find*`, `*Order`. */
export class NameMatchMethodPointcut extends StaticMethodMatcherPointcut {
  mappedNames: string[];

  constructor(...mappedNames: NameList[]) {
    super();
    this.mappedNames = mappedNames.flatMap(namesIn);
  }

  set mappedName(name: string) {
    this.mappedNames = [name];
  }

  addMethodName(name: string): this {
    this.mappedNames = [...namesIn(this.mappedNames), name];
    return this;
  }

  matches(method: MethodInfo): boolean {
    const patterns = namesIn(this.mappedNames);
    if (patterns.length === 0) throw new AopConfigError("A NameMatchMethodPointcut has no names. Set mappedNames.");
    return patterns.some((pattern) => fitsPattern(pattern, method.name));
  }
}
