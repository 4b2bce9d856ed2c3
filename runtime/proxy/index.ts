/// <reference lib="esnext.disposable" preserve="true" />
// `weftly/proxy`: advice for objects that appear at run time, or that changes while the program runs.
export type { MethodInterceptor, MethodInvocation } from "../weaving/join-point.js";
export type { AfterAdvice, AfterReturningAdvice, MethodBeforeAdvice, ProxyAdvice, ThrowsAdvice } from "./advice.js";
export type { CustomAdvice } from "./advice.js";
export { GlobalAdvisorAdapterRegistry, type AdvisorAdapter, type AdvisorAdapterRegistry } from "./advisor-adapters.js";
export { getAdvised, isAopProxy, type Advised, type ProxyConfig } from "./advised.js";
export { DefaultPointcutAdvisor, NameMatchMethodPointcutAdvisor, RegexpMethodPointcutAdvisor } from "./advisors.js";
export type { AnyAdvisor, IntroductionAdvisor, PointcutAdvisor, ProxyAdvisor } from "./advisors.js";
export { AopContext } from "./aop-context.js";
export { DebugInterceptor } from "./debug-interceptor.js";
export { AopConfigError, AopInvocationError, PoolExhaustedError } from "./errors.js";
export { DefaultIntroductionAdvisor, DelegatingIntroductionInterceptor } from "./introductions.js";
export type { MethodInfo } from "./method-info.js";
export { ProxyFactory, type ProxyOptions } from "./proxy-factory.js";

export { AnnotationClassFilter, AnnotationMatchingPointcut, findAnnotation } from "./pointcuts/annotation.js";
export { AspectJExpressionPointcut, AspectJExpressionPointcutAdvisor } from "./pointcuts/aspectj.js";
export { ComposablePointcut, Pointcuts } from "./pointcuts/composable.js";
export { NameMatchMethodPointcut } from "./pointcuts/name-match.js";
export { DynamicMethodMatcherPointcut, RootClassFilter, StaticMethodMatcherPointcut } from "./pointcuts/pointcut.js";
export type { ClassFilter, ClassFilterLike, MethodMatcher, PointcutLike, ProxyPointcut } from "./pointcuts/pointcut.js";
export { RegexpMethodPointcut } from "./pointcuts/regexp.js";

export { EmptyTargetSource } from "./targets/empty.js";
export { LazyInitTargetSource } from "./targets/lazy.js";
export type { TargetMaker, TargetOptions } from "./targets/making.js";
export { PooledTargetSource, type TargetPoolOptions } from "./targets/pooled.js";
export { PrototypeTargetSource } from "./targets/prototype.js";
export { HotSwappableTargetSource, SingletonTargetSource, type TargetSource } from "./targets/target-source.js";

export { AdvisorAdapterRegistrationManager } from "./beans/adapter-registration.js";
export { DefaultAdvisorAutoProxyCreator } from "./beans/advisor-creator.js";
export { AbstractAutoProxyCreator, type AutoProxyOptions } from "./beans/auto-proxy-creator.js";
export { BeanNameAutoProxyCreator } from "./beans/bean-name-creator.js";
export type { AopInfrastructureBean } from "./beans/infrastructure.js";
export { ProxyFactoryBean, type ProxyFactoryBeanOptions } from "./beans/proxy-factory-bean.js";
export { LazyInitTargetSourceCreator } from "./beans/target-source-creators.js";
export type { BeanTargets, TargetSourceCreator } from "./beans/target-source-creators.js";
