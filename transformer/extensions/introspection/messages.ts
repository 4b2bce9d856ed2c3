import { message } from "../../messages/finding.js";
import type { Place } from "../../model/place.js";

export const injectionPointOutsidePrototype = message<{ bean: string; scope: string }>(
  {
    id: "injection-point-outside-prototype",
    code: 77840,
    severity: "error",
    cause: "A bean that is shared takes an `InjectionPoint`, so it would know only the first bean that asks for it.",
    fix: 'Add `@Scope("prototype")`.',
  },
  ({ bean, scope }) => ({
    lines: [
      `'${bean}' takes an InjectionPoint, but its scope is ${scope}, so one object would serve all who ask.`,
      'Add @Scope("prototype").',
    ],
  }),
);

export const hiddenAnnotatedMethods = message<{
  bean: string;
  declared: string;
  type: string;
  method: string;
  annotation: string;
  from: Place;
}>(
  {
    id: "hidden-annotated-methods",
    code: 77841,
    severity: "warning",
    cause:
      "A factory may return a class with annotated methods, but `getAnnotatedMethods` sees only the type that it declares.",
    fix: "Declare the class as the factory's return type.",
  },
  ({ bean, declared, type, method, annotation, from }) => ({
    lines: [
      `getAnnotatedMethods will not find @${annotation} on ${type}.${method}, as '${bean}' is only declared as ${declared}.`,
      `If the factory returns a ${type}, declare that as its return type.`,
    ],
    related: [{ at: from, message: "The annotation is here." }],
  }),
);
