import { error } from "../../messages/finding.js";

export const uncheckableType = error<{ method: string; parameter: string; path: string; type: string; fix: string }>(
  77820,
  "uncheckable-type",
  {
    cause:
      "A parameter of a `@Validated` method holds a type that no check can prove, such as a function or a promise.",
    fix: 'Use a type that describes data, or leave the parameter out with `@Validated({ skip: ["name"] })`.',
    lines: ({ method, parameter, path, type, fix }) => [
      `@Validated cannot check '${parameter}${path}' of ${method}: it is ${type}.`,
      `${fix}, or leave the parameter out with skip: [${JSON.stringify(parameter)}].`,
    ],
  },
);

export const validationNeedsNullChecks = error(77821, "validation-needs-null-checks", {
  cause:
    "Without `strictNullChecks`, the compiler drops `null` and `undefined` from types, so `@Validated` would refuse them.",
  fix: "Set `strictNullChecks`, or `strict`, in `tsconfig.json`.",
  lines: () => [
    "@Validated cannot tell which values may be null or undefined, as strictNullChecks is off.",
    'Set "strictNullChecks": true in tsconfig.json.',
  ],
});
