import { foreignCallback } from "../../messages/no-effect.js";
import * as messages from "../../messages/wiring.js";
import { methodsOf } from "../../model/inherited.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { NamedType } from "../../model/types.js";
import type { Rule } from "../rule.js";

/** Methods whose names leave no doubt that the container is meant to call them, and the interface that says so. */
const CALLBACKS = new Map([
  ["afterPropertiesSet", "InitializingBean"],
  ["afterSingletonsInstantiated", "SmartInitializingSingleton"],
  ["onApplicationEvent", "ApplicationListener"],
  ["setBeanName", "BeanNameAware"],
  ["setBeanFactory", "BeanFactoryAware"],
  ["setApplicationContext", "ApplicationContextAware"],
  ["setApplicationEventPublisher", "ApplicationEventPublisherAware"],
  ["isAutoStartup", "SmartLifecycle"],
  ["postProcessBeforeInitialization", "BeanPostProcessor"],
  ["postProcessAfterInitialization", "BeanPostProcessor"],
  ["postProcessBeanDefinitionRegistry", "BeanDefinitionRegistryPostProcessor"],
]);

/** What takes the place of each of NestJS's hooks. */
const NEST_HOOKS = new Map([
  ["onModuleInit", "@PostConstruct()"],
  ["onApplicationBootstrap", "@EventListener(ContextRefreshedEvent)"],
  ["beforeApplicationShutdown", "@EventListener(ContextClosedEvent)"],
  ["onModuleDestroy", "@PreDestroy()"],
  ["onApplicationShutdown", "@PreDestroy()"],
]);

/** Many classes have `start` and `stop`, but a `getPhase` beside them is Spring's. */
function roleOf(types: TypeIndex, type: NamedType, name: string): string | undefined {
  if (name !== "start") return CALLBACKS.get(name);
  const names = methodsOf(types, type).map(({ member }) => member.name);
  const isPhased = ["stop", "isRunning", "getPhase"].every((each) => names.includes(each));
  return isPhased && !types.isSubtype(type.key, "weftly#Lifecycle") ? "SmartLifecycle" : undefined;
}

/** Lifecycle interfaces are nominal, so a method alone is never called. */
export const undeclaredCallbacks: Rule = ({ types }, { beans }) =>
  beans.flatMap(({ exact, init, destroy, listeners, madeBy }) =>
    (exact ? methodsOf(types, exact) : []).flatMap(({ member: { name, at, annotations }, declaration }) => {
      const [role, mark] = [roleOf(types, exact!, name), !madeBy && NEST_HOOKS.get(name)];
      if ((!role && !mark) || declaration.origin !== "project" || annotations.length > 0) return [];
      if ([...init, ...destroy, ...listeners.map(({ member }) => member)].some((each) => each.name === name)) return [];
      if (mark) return foreignCallback({ at, name, mark });
      const isDeclared = types.isSubtype(exact!.key, `weftly#${role}`);
      return isDeclared ? [] : messages.undeclaredCallback({ at, name, role: role!, type: types.text(exact!) });
    }),
  );
