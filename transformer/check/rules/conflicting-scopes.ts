import { SCOPE_DECORATORS, scopeNameOf } from "../../link/beans/scope.js";
import * as messages from "../../messages/web.js";
import { usesOf } from "../../model/values.js";
import type { Rule } from "../rule.js";

/** A bean has one scope. One that is written out may override one that a composed annotation brings. */
export const conflictingScopes: Rule = (_, { applications }) => {
  const annotated = new Set(applications.flatMap(({ beans }) => beans).map(({ annotations }) => annotations));
  return [...annotated].flatMap((annotations) => {
    const all = usesOf({ annotations }, ...SCOPE_DECORATORS);
    const written = all.filter(({ via }) => !via);
    const [first, ...others] = written.length > 0 ? written : all;
    const second = others.find((use) => scopeNameOf(use) !== scopeNameOf(first!));
    return second ? messages.conflictingScopes({ at: second.at, scopes: [first!, second].map(scopeNameOf) }) : [];
  });
};
