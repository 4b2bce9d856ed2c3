import type { Shadow } from "../../model/advice.js";
import type { NamedType } from "../../model/types.js";
import { hasType } from "../has-type.js";
import { bindsOf, nameMiss, type Matcher, type Scope } from "../matcher.js";
import { textOf } from "../source.js";
import { soleName, type TypeDesignatorSyntax, type TypeSyntax } from "../syntax.js";
import { compileType } from "../type-pattern.js";
import { valueType } from "../value-type.js";

const TARGET = { kind: "target" } as const;

/** There is no proxy, so `this` and `target` are the same object: the bean. */
export function target(syntax: TypeDesignatorSyntax<"this" | "target">, scope: Scope): Matcher {
  const { types, source } = scope;
  const word = soleName(syntax.type) ?? "";
  const formal = scope.formals.get(word);
  // A mistyped parameter name gets the parameters suggested.
  if (!formal && /^\p{Ll}[^*]*$/u.test(word)) valueType(scope, syntax.type);
  const pattern = formal ? undefined : compileType(types, source, withSubtypes(syntax.type));
  const typesOf = (shadow: Shadow): readonly NamedType[] => shadow.bean?.types ?? [shadow.declaring];
  const wanted = formal ? formal.types.map((type) => types.text(type)).join(" & ") : textOf(source, syntax.type);
  return {
    binds: bindsOf(formal, "target", source, syntax.type),
    test(shadow, bound) {
      const members = typesOf(shadow);
      const bean = members.length === 1 ? members[0]! : ({ kind: "intersection", members } as const);
      if (pattern) return pattern(bean);
      if (formal!.name) bound.set(formal!.name, TARGET);
      return formal!.types.every((type) => hasType(types, TARGET, bean, type) === true);
    },
    explain(shadow) {
      const name = types.text(typesOf(shadow)[0]!);
      return [nameMiss(`${name} does not extend or implement ${wanted}`, wanted, name)];
    },
  };
}

function withSubtypes(syntax: TypeSyntax): TypeSyntax {
  if (syntax.kind === "name") return { ...syntax, subtypes: true };
  if (syntax.kind === "not") return { ...syntax, operand: withSubtypes(syntax.operand) };
  if ("operands" in syntax)
    return { ...syntax, kind: syntax.kind === "and" ? "and" : "or", operands: syntax.operands.map(withSubtypes) };
  return syntax;
}
