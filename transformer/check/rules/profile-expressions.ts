import { profileNames } from "../../../runtime/environment/profiles.js";
import * as messages from "../../messages/wiring.js";
import { stringsOf } from "../../model/values.js";
import type { Rule } from "../rule.js";

/** `@Profile` expressions must be well formed. */
export const profileExpressions: Rule = ({ files }) =>
  files
    .flatMap(({ decorations }) => decorations)
    .filter(({ use }) => use.key === "weftly#Profile")
    .flatMap(({ use }) =>
      stringsOf(...use.args).flatMap((expression) => {
        try {
          profileNames(expression);
          return [];
        } catch {
          return messages.invalidProfile({ at: use.at, expression });
        }
      }),
    );
