import { fullName } from "../../model/type-index.js";
import { nameMiss, type Matcher, type Scope } from "../matcher.js";
import { textOf } from "../source.js";
import type { TypeDesignatorSyntax } from "../syntax.js";
import { compileType } from "../type-pattern.js";

export function within(syntax: TypeDesignatorSyntax<"within">, { types, source }: Scope): Matcher {
  const matches = compileType(types, source, syntax.type);
  const wanted = textOf(source, syntax.type);
  return {
    test: (shadow) => matches(shadow.declaring),
    explain({ declaring }) {
      const type = types.get(declaring.key);
      const name = type ? fullName(type) : declaring.key;
      if (!types.ancestors(declaring).some(matches))
        return [nameMiss(`its class ${name} does not match ${wanted}`, wanted, name)];
      return [{ reason: `its body is in the subtype ${name}, which within(${wanted}+) would include`, distance: 0.5 }];
    },
  };
}
