import type { Class } from "../core/table.js";
import { decorator, marker } from "./decorator.js";

type Expression = { pointcut: string } | { value: string };
type Where = [pointcut: string | Expression];

/** Makes a class a bean that holds advice. */
export const Aspect = /* @__PURE__ */ marker<[name?: string]>("Aspect");
/** Names a pointcut after the method that it marks. The method's parameters are the values that it binds. */
export const Pointcut = /* @__PURE__ */ decorator<Where>("Pointcut");
/** Runs in place of the matched methods. It takes a `ProceedingJoinPoint`, and returns the call's result. */
export const Around = /* @__PURE__ */ decorator<Where>("Around");
/** Runs before the matched methods. */
export const Before = /* @__PURE__ */ decorator<Where>("Before");
/** Runs when a matched method has ended, or its promise has settled, either way. */
export const After = /* @__PURE__ */ decorator<Where>("After");
/** Runs when a matched method has succeeded. `returning` names the parameter that gets the result. */
export const AfterReturning = /* @__PURE__ */ decorator<
  [pointcut: string, options?: { returning?: string }] | [options: Expression & { returning?: string }]
>("AfterReturning");
/** Runs when a matched method has failed. `throwing` names the parameter that gets the error; its class filters. */
export const AfterThrowing = /* @__PURE__ */ decorator<
  [pointcut: string, options?: { throwing?: string }] | [options: Expression & { throwing?: string }]
>("AfterThrowing");
/** Makes a `MethodInterceptor` class, or the result of a `@Bean` method, around advice for a pointcut. */
export const Advisor = /* @__PURE__ */ decorator<Where>("Advisor");
/** On a field of an aspect: beans that fit the type pattern gain the field's interface, served by `defaultImpl`. */
export const DeclareParents = /* @__PURE__ */ decorator<
  [typePattern: string, defaultImpl: Class] | [options: { value: string; defaultImpl: Class }]
>("DeclareParents");
/** On an aspect, or on its field that holds the message: every method that the pointcut matches is a build error. */
export const DeclareError = /* @__PURE__ */ decorator<[pointcut: string, message?: string]>("DeclareError");
/** Like `@DeclareError`, but a warning. */
export const DeclareWarning = /* @__PURE__ */ decorator<[pointcut: string, message?: string]>("DeclareWarning");
