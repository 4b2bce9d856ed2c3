import * as messages from "../../messages/beans.js";
import type { Rule } from "../rule.js";

/** A library's component must be one that the application's table can import. */
export const libraryClasses: Rule = ({ types }, { applications }) =>
  applications.flatMap(({ root, beans }) =>
    beans.flatMap(({ origin, exact }) => {
      const type = origin.kind === "class" && exact ? types.get(exact.key) : undefined;
      if (type?.origin !== "library" || type.source) return [];
      return messages.unreachableClass({ at: root.at, name: type.name, inLibrary: type.module });
    }),
  );
