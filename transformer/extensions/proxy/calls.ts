// The parts of `weftly/proxy` that the build has to know by name.
import type { Call } from "../../model/model.js";
import type { NamedType, TypeRef } from "../../model/types.js";

/** Their first argument is an AspectJ expression. */
export const TAKE_EXPRESSION = ["AspectJExpressionPointcut", "AspectJExpressionPointcutAdvisor"];

/** Their options name beans. */
export const TAKE_BEAN_NAMES = [
  "ProxyFactoryBean",
  "BeanNameAutoProxyCreator",
  "DefaultAdvisorAutoProxyCreator",
  "LazyInitTargetSource",
  "PrototypeTargetSource",
  "PooledTargetSource",
];

export const PROXY_CALLS = ["ProxyFactory", ...TAKE_EXPRESSION, ...TAKE_BEAN_NAMES];

/** The type that `new ProxyFactory(...)` declares its target as. */
export function declaredTargetOf({ name, typeArguments, args }: Call): NamedType | undefined {
  const given: TypeRef | undefined = name === "ProxyFactory" ? (typeArguments[0] ?? args[0]?.type) : undefined;
  const type = given?.kind === "named" && /^weftly#\w*TargetSource$/.test(given.key) ? given.args[0] : given;
  return type?.kind === "named" ? type : undefined;
}
