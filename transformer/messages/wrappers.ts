// Diagnostics that the annotations which wrap a method share: @Cacheable, @Timeout, @Validated, @Observed and the like.
import type { Place } from "../model/place.js";
import { error, warning } from "./finding.js";

export const invalidAnnotationOptions = error<{ decorator: string; problems: readonly string[] }>(
  77800,
  "invalid-annotation-options",
  {
    cause:
      "An option of an annotation such as `@Cacheable` or `@Timeout` is not valid, or the annotation is there twice.",
    fix: "Correct the option that the message names.",
    lines: ({ decorator, problems }) => [`Invalid @${decorator}: ${problems[0]}`, ...problems.slice(1)],
  },
);

export const unsuitableMethod = error<{ decorator: string; method: string; why: string; fix: string; from?: Place }>(
  77801,
  "unsuitable-method",
  {
    cause: "An annotation cannot work on a method of this kind, as `@Timeout` cannot on one that is not async.",
    fix: "Change what the method returns, or remove the annotation.",
    lines: ({ decorator, method, why, fix }) => [`@${decorator} cannot work on ${method}, which ${why}.`, fix],
    related: ({ from }) => from && [{ at: from, message: "It inherits the annotation from here." }],
  },
);

export const annotationReachesNothing = warning<{ decorator: string; why: string; fix: string }>(
  77802,
  "annotation-reaches-nothing",
  {
    cause:
      "An annotation such as `@Validated` or `@Observed` has nothing to work on, or misses methods that it seems to cover.",
    fix: "Move it to where it applies, or remove it.",
    lines: ({ decorator, why, fix }) => [`@${decorator} ${why}.`, fix],
  },
);

export const optionDoesNotFit = error<{ decorator: string; option: string; method: string; why: string; fix: string }>(
  77803,
  "function-does-not-fit",
  {
    cause: "A function in an annotation, such as a cache's `key`, cannot take what its method would give it.",
    fix: "Declare the method's first parameters, in the same order and with the same types. `unless` takes the result.",
    lines: ({ decorator, option, method, why, fix }) => [
      `The '${option}' of @${decorator} does not fit ${method}: ${why}.`,
      fix,
    ],
  },
);
