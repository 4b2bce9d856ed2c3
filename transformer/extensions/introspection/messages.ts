import { error, warning } from "../../messages/finding.js";
import type { Place } from "../../model/place.js";

export const injectionPointOutsidePrototype = error<{ bean: string; scope: string }>(
  77840,
  "injection-point-outside-prototype",
  {
    cause: "A bean that is shared takes an `InjectionPoint`, so it would know only the first bean that asks for it.",
    fix: 'Add `@Scope("prototype")`.',
    lines: ({ bean, scope }) => [
      `'${bean}' takes an InjectionPoint, but its scope is ${scope}, so one object would serve all who ask.`,
      'Add @Scope("prototype").',
    ],
  },
);

export const hiddenAnnotatedMethods = warning<{
  bean: string;
  declared: string;
  type: string;
  method: string;
  annotation: string;
  from: Place;
}>(77841, "hidden-annotated-methods", {
  cause:
    "A factory may return a class with annotated methods, but `getAnnotatedMethods` sees only the type that it declares.",
  fix: "Declare the class as the factory's return type.",
  lines: ({ bean, declared, type, method, annotation }) => [
    `getAnnotatedMethods will not find @${annotation} on ${type}.${method}, as '${bean}' is only declared as ${declared}.`,
    `If the factory returns a ${type}, declare that as its return type.`,
  ],
  related: ({ from }) => [{ at: from, message: "The annotation is here." }],
});
