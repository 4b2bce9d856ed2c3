// Tells the beans that do the advising from those that may be advised. Like all the container's types, it is nominal.
import type { Class, Definition } from "../../core/table.js";
import { DefaultPointcutAdvisor, NameMatchMethodPointcutAdvisor, RegexpMethodPointcutAdvisor } from "../advisors.js";
import { DebugInterceptor } from "../debug-interceptor.js";
import { DefaultIntroductionAdvisor, DelegatingIntroductionInterceptor } from "../introductions.js";
import { AspectJExpressionPointcutAdvisor } from "../pointcuts/aspectj.js";
import { RootClassFilter, StaticMethodMatcherPointcut } from "../pointcuts/pointcut.js";
import { MakingTargetSource } from "../targets/making.js";
import { HotSwappableTargetSource, SingletonTargetSource } from "../targets/target-source.js";

/** Marks a bean that auto-proxy creators leave alone. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- a marker
export interface AopInfrastructureBean {}

const ADVISORS = /^weftly#(ProxyAdvisor|PointcutAdvisor|IntroductionAdvisor|AnyAdvisor)$/;
const ADVICE = /^weftly#(MethodInterceptor|(Proxy|MethodBefore|AfterReturning|After|Throws|Custom)Advice)(<|$)/;
const OTHERS =
  /^weftly#(AopInfrastructureBean|AdvisorAdapter|ProxyPointcut|ClassFilter|MethodMatcher|TargetSource(Creator)?|TransactionManager|Bean\w*PostProcessor)(<|$)/;

/** The classes are for beans that were registered at run time, whose declared types the build never saw. */
function isOf({ types, type, instance }: Definition, keys: RegExp, classes: readonly Class[]): boolean {
  const isA = (base: Class): boolean => type === base || (instance?.value ?? type?.prototype) instanceof base;
  return types?.some((key) => keys.test(key)) || classes.some(isA);
}

export function isAdvisorBean(definition: Definition): boolean {
  return isOf(definition, ADVISORS, [
    DefaultPointcutAdvisor,
    NameMatchMethodPointcutAdvisor,
    RegexpMethodPointcutAdvisor,
    AspectJExpressionPointcutAdvisor,
    DefaultIntroductionAdvisor,
  ]);
}

/** An advisor, or advice of any kind. */
export function isAdviceBean(definition: Definition): boolean {
  return isAdvisorBean(definition) || isOf(definition, ADVICE, [DelegatingIntroductionInterceptor, DebugInterceptor]);
}

export function isInfrastructure(definition: Definition): boolean {
  const classes = [
    StaticMethodMatcherPointcut,
    RootClassFilter,
    MakingTargetSource,
    SingletonTargetSource,
    HotSwappableTargetSource,
  ];
  return (
    definition.product !== undefined ||
    definition.annotations?.includes("weftly#Aspect") ||
    isAdviceBean(definition) ||
    isOf(definition, OTHERS, classes)
  );
}
