import { message } from "../../messages/finding.js";

export const uncheckableType = message<{ method: string; parameter: string; path: string; type: string; fix: string }>(
  {
    id: "uncheckable-type",
    code: 77820,
    severity: "error",
    cause:
      "A parameter of a `@Validated` method holds a type that no check can prove, such as a function or a promise.",
    fix: 'Use a type that describes data, or leave the parameter out with `@Validated({ skip: ["name"] })`.',
  },
  ({ method, parameter, path, type, fix }) => ({
    lines: [
      `@Validated cannot check '${parameter}${path}' of ${method}: it is ${type}.`,
      `${fix}, or leave the parameter out with skip: [${JSON.stringify(parameter)}].`,
    ],
  }),
);

export const validationNeedsNullChecks = message(
  {
    id: "validation-needs-null-checks",
    code: 77821,
    severity: "error",
    cause:
      "Without `strictNullChecks`, the compiler drops `null` and `undefined` from types, so `@Validated` would refuse them.",
    fix: "Set `strictNullChecks`, or `strict`, in `tsconfig.json`.",
  },
  () => ({
    lines: [
      "@Validated cannot tell which values may be null or undefined, as strictNullChecks is off.",
      'Set "strictNullChecks": true in tsconfig.json.',
    ],
  }),
);
