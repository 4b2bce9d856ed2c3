import { repeatedAnnotation } from "../../messages/advice.js";
import type { Rule } from "../rule.js";

/** Advice sees only the first use in a place. Code that looks the annotation up is given each. */
export const repeatedAnnotations: Rule = ({ ownClasses, types }) =>
  ownClasses
    .flatMap((type) => [type, ...(type.members?.methods ?? [])])
    .flatMap(({ annotations }) => {
      const written = annotations.filter(
        ({ origin, via, key }) => origin === "user" && !via && !types.get(key)?.isLookedUp,
      );
      return written.filter((use) => written.find(({ key }) => key === use.key) !== use);
    })
    .map(({ at, name }) => repeatedAnnotation({ at, name }));
