import { foreignPart } from "../../messages/advice.js";
import type { Rule } from "../rule.js";

/** A composed annotation is erased, so another library's decorator inside it would never run. */
export const foreignParts: Rule = ({ types }) =>
  [...types.all()]
    .filter(({ kind, origin }) => kind === "annotation" && origin === "project")
    .flatMap(({ name, annotations }) =>
      annotations
        .filter(({ origin, via }) => origin === "foreign" && via?.path.length === 1)
        .map((part) => foreignPart({ at: part.at, name, part: part.name })),
    );
