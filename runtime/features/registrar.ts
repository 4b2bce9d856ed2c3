import type { Feature, Guard } from "../core/table.js";
import { callUserCode } from "../core/user-code.js";
import { registration } from "./all.js";
import type { ImportBeanDefinitionRegistrar } from "./post-processor-interfaces.js";

/** `@Import` of a registrar, under the guards of the classes that import it. */
export function registrar(type: new () => ImportBeanDefinitionRegistrar, ...when: Guard[]): Feature {
  return (container) => {
    const { context, environment } = container;
    container.use(registration);
    container.on("register", () => {
      if (!when.every((guard) => guard(container, { name: type.name, type }))) return;
      return callUserCode(container, () => new type().registerBeanDefinitions(context, environment));
    });
  };
}
