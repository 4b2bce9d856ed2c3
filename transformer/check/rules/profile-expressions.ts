import { profileNamesIn } from "../../graph/conditions.js";
import * as messages from "../../messages/wiring.js";
import { ownDecorations } from "../../model/model.js";
import { stringsOf } from "../../model/values.js";
import type { Rule } from "../rule.js";

/** `@Profile` expressions must be well formed. */
export const profileExpressions: Rule = (model) =>
  ownDecorations(model, "Profile").flatMap(({ use }) =>
    stringsOf(...use.args)
      .filter((expression) => !profileNamesIn(expression))
      .map((expression) => messages.invalidProfile({ at: use.at, expression })),
  );
