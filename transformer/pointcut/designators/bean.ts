import { invalidRule } from "../../messages/aspects.js";
import { nameMiss, type Matcher, type Scope } from "../matcher.js";
import { locate, Refusal } from "../source.js";
import type { BeanSyntax } from "../syntax.js";
import { wildcard } from "../../../runtime/text/wildcard.js";

export function bean(syntax: BeanSyntax, { source, whole }: Scope): Matcher {
  if (whole.rule) {
    const problem =
      "A rule is about the code, not about one application's beans, so it cannot use bean(). Use within().";
    throw new Refusal(invalidRule({ at: locate(source, syntax).at, problem }));
  }
  const { pattern } = syntax;
  const matches = wildcard(pattern);
  return {
    test: (shadow) => shadow.bean?.names.some(matches) ?? false,
    explain(shadow) {
      const name = shadow.bean?.names[0];
      if (name === undefined) return [{ reason: "its class is not a bean", distance: 2 }];
      return [nameMiss(`its bean's name '${name}' does not match ${pattern}`, pattern, name)];
    },
  };
}
