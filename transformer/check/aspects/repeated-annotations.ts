import { repeatedAnnotation } from "../../messages/advice.js";
import type { Rule } from "../rule.js";

export const repeatedAnnotations: Rule = ({ files, types }) =>
  files
    .flatMap(({ library, classes }) => (library ? [] : classes.flatMap((key) => types.get(key) ?? [])))
    .flatMap((type) => [type, ...(type.members?.methods ?? [])])
    .flatMap(({ annotations }) => {
      const written = annotations.filter(({ origin, via }) => origin === "user" && !via);
      return written.filter((use) => written.find(({ key }) => key === use.key) !== use);
    })
    .map(({ at, name }) => repeatedAnnotation({ at, name }));
