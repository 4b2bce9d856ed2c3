// Diagnostics that the annotations which wrap a method share: @Cacheable, @Timeout, @Validated, @Observed and the like.
import type { Place } from "../model/place.js";
import { message } from "./finding.js";

export const invalidAnnotationOptions = message<{ decorator: string; problems: readonly string[] }>(
  {
    id: "invalid-annotation-options",
    code: 77800,
    severity: "error",
    cause:
      "An option of an annotation such as `@Cacheable` or `@Timeout` is not valid, or the annotation is there twice.",
    fix: "Correct the option that the message names.",
  },
  ({ decorator, problems }) => ({ lines: [`Invalid @${decorator}: ${problems[0]}`, ...problems.slice(1)] }),
);

export const unsuitableMethod = message<{ decorator: string; method: string; why: string; fix: string; from?: Place }>(
  {
    id: "unsuitable-method",
    code: 77801,
    severity: "error",
    cause: "An annotation cannot work on a method of this kind, as `@Timeout` cannot on one that is not async.",
    fix: "Change what the method returns, or remove the annotation.",
  },
  ({ decorator, method, why, fix, from }) => ({
    lines: [`@${decorator} cannot work on ${method}, which ${why}.`, fix],
    related: from && [{ at: from, message: "It inherits the annotation from here." }],
  }),
);

export const annotationReachesNothing = message<{ decorator: string; why: string; fix: string }>(
  {
    id: "annotation-reaches-nothing",
    code: 77802,
    severity: "warning",
    cause:
      "An annotation such as `@Validated` or `@Observed` has nothing to work on, or misses methods that it seems to cover.",
    fix: "Move it to where it applies, or remove it.",
  },
  ({ decorator, why, fix }) => ({ lines: [`@${decorator} ${why}.`, fix] }),
);

export const optionDoesNotFit = message<{
  decorator: string;
  option: string;
  method: string;
  why: string;
  fix: string;
}>(
  {
    id: "function-does-not-fit",
    code: 77803,
    severity: "error",
    cause: "A function in an annotation, such as a cache's `key`, cannot take what its method would give it.",
    fix: "Declare the method's first parameters, in the same order and with the same types. `unless` takes the result.",
  },
  ({ decorator, option, method, why, fix }) => ({
    lines: [`The '${option}' of @${decorator} does not fit ${method}: ${why}.`, fix],
  }),
);
