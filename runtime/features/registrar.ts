import type { AnnotationMetadata } from "../context/interfaces.js";
import type { Feature, Guard } from "../core/table.js";
import { callUserCode } from "../core/user-code.js";
import { registration } from "./all.js";
import type { ImportBeanDefinitionRegistrar } from "./post-processor-interfaces.js";

type RegistrarClass = new () => ImportBeanDefinitionRegistrar;

/** `@Import` of a registrar, under the guards of the class that imports it. */
export function registrarFor(
  importing: AnnotationMetadata | undefined,
  type: RegistrarClass,
  ...when: Guard[]
): Feature {
  return (container) => {
    const { context, environment } = container;
    container.use(registration);
    // A guard that looks at other beans must see those of the other registrars too.
    container.on(when.some(({ needsBean }) => needsBean) ? "registered" : "register", () => {
      if (!when.every((guard) => guard(container, { name: type.name, type }))) return;
      return callUserCode(container, () => new type().registerBeanDefinitions(context, environment, importing!));
    });
  };
}

/** The same, for a registrar that has no parameter for the importing class. */
export function registrar(type: RegistrarClass, ...when: Guard[]): Feature {
  return registrarFor(undefined, type, ...when);
}
