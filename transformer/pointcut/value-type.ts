import { pointcutSyntax } from "../messages/aspects.js";
import type { Parameter } from "../model/declarations.js";
import { ANY_TYPE, typeNamed, UNDEFINED, unionOf, type PrimitiveName, type TypeRef } from "../model/types.js";
import type { Scope } from "./matcher.js";
import { PRIMITIVES, resolveType } from "./names.js";
import { locate, Refusal } from "./source.js";
import { isWild, soleName, type TypeSyntax } from "./syntax.js";

/** All that a parameter accepts. */
export function acceptedBy({ type, optional }: Pick<Parameter, "type" | "optional">): TypeRef {
  return optional ? unionOf([type, UNDEFINED]) : type;
}

/** The type that a value must have. Unlike a type pattern, it has to be testable in a call, so it has no wildcards. */
export function valueType(scope: Scope, syntax: TypeSyntax): TypeRef {
  const word = soleName(syntax);
  if (word === "*") return ANY_TYPE;
  if (word === "Function") return typeNamed("#Function");
  if (syntax.kind === "array") return { kind: "array", element: valueType(scope, syntax.element) };
  if (syntax.kind === "or" || syntax.kind === "union")
    return unionOf(syntax.operands.map((operand) => valueType(scope, operand)));
  if (syntax.kind === "literal") {
    return {
      kind: "primitive",
      name: typeof JSON.parse(syntax.value.replace(/^(-?)0+(?=\d)/, "$1")) as PrimitiveName,
      literal: syntax.value,
    };
  }
  if (syntax.kind !== "name" || isWild(syntax.name)) {
    const problem = "Expected an exact type, a parameter's name or '*'.";
    const hint = "The parameters of execution() take any type pattern.";
    throw new Refusal(pointcutSyntax({ ...locate(scope.source, syntax), column: syntax.start + 1, problem, hint }));
  }
  const name = syntax.name.parts.join(".");
  if (PRIMITIVES.has(name)) return { kind: "primitive", name: name as PrimitiveName };
  const args = syntax.args?.map((arg) => valueType(scope, arg)) ?? [];
  const found = resolveType(scope.types, scope.source, syntax.name, [...scope.formals.keys()]);
  return unionOf(found.map(({ key }) => ({ kind: "named", key, args })));
}
