import * as messages from "../../messages/wiring.js";
import type { AnnotationUse } from "../../model/declarations.js";
import { scopeNameOf } from "../../model/decorators.js";
import { usesOf } from "../../model/values.js";
import type { Rule } from "../rule.js";

/** A bean has one scope. One that is written out may override one that a composed annotation brings. */
export const conflictingScopes: Rule = ({ decorators }, { beans }) => {
  const annotated = new Set(beans.map(({ annotations }) => annotations));
  const scopeOf = (use: AnnotationUse): string | undefined => scopeNameOf(decorators, use);
  return [...annotated].flatMap((annotations) => {
    const all = usesOf({ annotations }, ...decorators.scopes);
    const written = all.filter(({ via }) => !via);
    const [first, ...others] = written.length > 0 ? written : all;
    const second = others.find((use) => scopeOf(use) !== scopeOf(first!));
    return second ? messages.conflictingScopes({ at: second.at, scopes: [first!, second].map(scopeOf) }) : [];
  });
};
