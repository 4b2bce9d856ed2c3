import * as messages from "../../messages/wiring.js";
import { methodsOf } from "../../model/inherited.js";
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
  ["postProcessBeforeInitialization", "BeanPostProcessor"],
  ["postProcessAfterInitialization", "BeanPostProcessor"],
  ["postProcessBeanDefinitionRegistry", "BeanDefinitionRegistryPostProcessor"],
]);

/** Lifecycle interfaces are nominal, so a method alone is never called. */
export const undeclaredCallbacks: Rule = ({ types }, { applications }) =>
  applications
    .flatMap(({ beans }) => beans)
    .flatMap(({ exact, init }) =>
      (exact ? methodsOf(types, exact) : []).flatMap(({ member: { name, at, annotations }, declaration }) => {
        const role = CALLBACKS.get(name);
        if (!role || declaration.origin !== "project" || types.isSubtype(exact!.key, `weftly#${role}`)) return [];
        const isCalled = annotations.length > 0 || init.some((callback) => callback.name === name);
        return isCalled ? [] : messages.undeclaredCallback({ at, name, role, type: types.text(exact!) });
      }),
    );
