import { NotTransformedError } from "../../core/not-transformed.js";
import type { Class } from "../../core/table.js";
import type { ProxyAdvice } from "../advice.js";
import type { PointcutAdvisor } from "../advisors.js";
import { AopConfigError } from "../errors.js";
import { factsOf, type MethodInfo } from "../method-info.js";
import { passes, type CompiledPointcut, type MatchedMethods } from "./compiled.js";
import { DecidingPointcut, type PointcutVerdict } from "./pointcut.js";

function isCompiled(value: unknown): value is CompiledPointcut {
  return (value as Partial<CompiledPointcut> | undefined)?.compiled === 1;
}

/** A pointcut in AspectJ's language. The build compiles the expression, which must be a constant. */
export class AspectJExpressionPointcut extends DecidingPointcut {
  readonly #compiled: CompiledPointcut | undefined;
  readonly #byType: ReadonlyMap<string, MatchedMethods>;
  #expression: string | undefined;

  constructor(expression?: string);
  // The build puts what it compiled before the arguments.
  constructor(first?: unknown, expression?: string) {
    super();
    this.#compiled = isCompiled(first) ? first : undefined;
    this.#byType = new Map(this.#compiled?.types);
    this.#expression = expression;
    if (!this.#compiled && first !== undefined) throw new NotTransformedError(`The pointcut ${JSON.stringify(first)}`);
  }

  get expression(): string | undefined {
    return this.#expression;
  }

  /** For bean files that the build reads. */
  set expression(expression: string) {
    if (this.#compiled && (this.#expression ??= expression) === expression) return;
    throw new AopConfigError(
      `The pointcut ${JSON.stringify(expression)} was not compiled. Pass it to the constructor as a constant, or ` +
        `write it in a bean file that @ImportResource names.`,
    );
  }

  decide(method: MethodInfo, targetClass: Class): PointcutVerdict {
    if (!this.#compiled) throw new AopConfigError("An AspectJExpressionPointcut has no expression.");
    const { seen, beans } = this.#compiled;
    const { types, typeName = targetClass.name, beanName } = factsOf(method) ?? {};
    const key = types?.[0]?.methods && types[0].key;
    if (!key || !seen.some((each) => (each.endsWith("/") ? key.startsWith(each) : key === each))) {
      // A context is full of beans that no pointcut is meant for; a factory's one target is not.
      if (beanName !== undefined) return false;
      throw new AopConfigError(
        `The pointcut ${JSON.stringify(this.#expression)} cannot be matched against ${typeName}.${method.name}: the ` +
          `build that compiled it did not see the methods of that type. Give the target a class or an interface, ` +
          `as in new ProxyFactory<Mailer>(target), or use a NameMatchMethodPointcut.`,
      );
    }
    const methods = beans?.find(([name, type]) => name === beanName && type === key)?.[2] ?? this.#byType.get(key);
    const match = methods?.find((each) => (typeof each === "string" ? each : each[0]) === method.name);
    return typeof match === "object" ? (args, target) => passes(match[1], args, target) : match !== undefined;
  }
}

/** Applies advice where an AspectJ expression matches. See `AspectJExpressionPointcut`. */
export class AspectJExpressionPointcutAdvisor implements PointcutAdvisor {
  readonly pointcut: AspectJExpressionPointcut;
  advice: ProxyAdvice | undefined;
  order?: number;

  constructor(expression?: string, advice?: ProxyAdvice);
  constructor(...args: unknown[]) {
    this.pointcut = new AspectJExpressionPointcut(...(args.splice(0, isCompiled(args[0]) ? 2 : 1) as [string]));
    this.advice = args[0] as ProxyAdvice | undefined;
  }

  /** For bean files that the build reads. */
  set expression(expression: string) {
    this.pointcut.expression = expression;
  }
}
