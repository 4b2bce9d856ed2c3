import { pointcutSyntax } from "../messages/aspects.js";
import type { AnnotationUse, TypeDeclaration } from "../model/declarations.js";
import { NOWHERE } from "../model/place.js";
import { keyOf, substitute, type TypeIndex } from "../model/type-index.js";
import { ANY_TYPE, typeNamed, UNKNOWN, type NamedType, type TypeRef } from "../model/types.js";
import { nameMatcher, PRIMITIVES, resolveAnnotation, resolveType } from "./names.js";
import { parseTypePattern } from "./parse.js";
import { locate, Refusal, reporting, type Source } from "./source.js";
import { isWild, type AnnotationSyntax, type NamedTypeSyntax, type TypeSyntax } from "./syntax.js";
import { wildcard } from "../../runtime/text/wildcard.js";

export type TypeTest = (type: TypeRef) => boolean;

/** A type pattern on its own, as scan filters take it. */
export function typePattern(
  types: TypeIndex,
  text: string,
): { matches(type: NamedType): boolean } | { problem: string } {
  const source = { expression: text, at: NOWHERE };
  let problem = "";
  const matches = reporting(
    (finding) => (problem = finding.message),
    () => compileType(types, source, parseTypePattern(source)),
  );
  return matches ? { matches } : { problem };
}

/** Resolves the names in a type pattern. The result remembers its answer for each type. */
export function compileType(types: TypeIndex, source: Source, syntax: TypeSyntax): TypeTest {
  if (syntax.kind === "name" && syntax.name.parts.join() === "*" && !syntax.args) return () => true;
  const test = testFor(types, source, syntax);
  const known = new Map<string, boolean>();
  const matches = (type: TypeRef): boolean => {
    if (type.kind === "parameter") return matches(type.constraint ?? UNKNOWN);
    const key = keyOf(type);
    let answer = known.get(key);
    if (answer === undefined) {
      // An alias may lead back to itself.
      known.set(key, false);
      const target = "operands" in syntax && syntax.kind !== "union" ? undefined : aliased(types, type);
      answer = test(type) || (syntax.kind !== "not" && !!target && matches(target));
      known.set(key, answer);
    }
    return answer;
  };
  return matches;
}

/** What an alias such as `type Port = number` stands for. */
export function aliased(types: TypeIndex, type: TypeRef): TypeRef | undefined {
  if (type.kind !== "named") return undefined;
  const declaration = types.get(type.key);
  return declaration?.kind === "alias" && declaration.target
    ? substitute(declaration.target, types.bindings(type))
    : undefined;
}

/** A literal type's text, with one kind of quotes. */
export function literalOf(type: TypeRef): string | undefined {
  return type.kind === "primitive" ? type.literal?.replace(/^['`](.*)['`]$/s, '"$1"') : undefined;
}

function testFor(types: TypeIndex, source: Source, syntax: TypeSyntax): TypeTest {
  const compile = (inner: TypeSyntax): TypeTest => compileType(types, source, inner);
  switch (syntax.kind) {
    case "name":
      return namedTest(types, source, syntax);
    case "literal":
      return (type) => literalOf(type) === syntax.value;
    case "array": {
      const element = compile(syntax.element);
      return (type) => type.kind === "array" && element(type.element);
    }
    case "not": {
      const operand = compile(syntax.operand);
      return (type) => !operand(type);
    }
    case "and":
    case "or": {
      const operands = syntax.operands.map(compile);
      return (type) => operands[syntax.kind === "and" ? "every" : "some"]((operand) => operand(type));
    }
    case "union": {
      const operands = syntax.operands.map(compile);
      return (type) =>
        type.kind === "union" &&
        type.members.every((member) => operands.some((operand) => operand(member))) &&
        operands.every((operand) => type.members.some(operand));
    }
    case "annotated": {
      const [annotated, inner] = [compileAnnotations(types, source, syntax.annotations), compile(syntax.type)];
      return (type) => inner(type) && annotated((type.kind === "named" && types.get(type.key)?.annotations) || []);
    }
  }
}

function namedTest(types: TypeIndex, source: Source, syntax: NamedTypeSyntax): TypeTest {
  const { parts } = syntax.name;
  const word = parts.length === 1 && !syntax.args ? parts[0]! : "";
  const builtIn = PRIMITIVES.has(word) || word === "Function";
  const declared = builtIn ? () => false : declarationTest(types, source, syntax);
  const primitive = wildcard(word);
  const args = syntax.args?.map((arg) => compileType(types, source, arg));
  const exactly = (type: TypeRef): boolean => {
    if (type.kind === "primitive") return primitive(type.name);
    if (word === "Function") return type.kind === "anonymous" ? type.callable : keyOf(type) === "#Function";
    const declaration = type.kind === "named" && types.get(type.key);
    if (!declaration || !declared(declaration)) return false;
    return !args || args.every((arg, index) => arg(type.args[index] ?? ANY_TYPE));
  };
  if (!syntax.subtypes) return exactly;
  const below = (type: TypeRef): boolean => {
    if (type.kind === "union") return type.members.every(below);
    if (type.kind === "intersection") return type.members.some(below);
    if (type.kind !== "named") return exactly(type);
    const declaration = types.get(type.key);
    return (
      types.ancestors(type).some(exactly) ||
      (declaration?.kind === "enum" && !!declaration.target && below(declaration.target))
    );
  };
  return below;
}

function declarationTest(
  types: TypeIndex,
  source: Source,
  syntax: NamedTypeSyntax,
): (type: TypeDeclaration) => boolean {
  const { name } = syntax;
  if (isWild(name)) {
    const path = name.parts.find((part) => part.includes("/") && !part.startsWith("@"));
    if (path && ![...types.all()].some(({ module }) => module && wildcard(path)(module))) {
      const problem = "Folders are separated by dots, as in shop.orders.*.";
      throw new Refusal(pointcutSyntax({ ...locate(source, name), column: name.start + 1, problem }));
    }
    return nameMatcher(name.parts);
  }
  const found = resolveType(types, source, name);
  if (found.every(({ typeParameters }) => typeParameters.length < (syntax.args?.length ?? 0))) {
    const problem = `${found[0]!.name} takes ${found[0]!.typeParameters.length} type arguments, not ${syntax.args!.length}.`;
    throw new Refusal(pointcutSyntax({ ...locate(source, syntax), column: syntax.start + 1, problem }));
  }
  // The model has the target in place of an alias of a named type.
  const keys = new Set(
    found.flatMap(({ key, kind, target }) =>
      kind === "alias" && target?.kind === "named" ? [key, target.key] : [key],
    ),
  );
  return (type) => keys.has(type.key);
}

/** Tests a list of annotations against patterns such as `@A !@B @(C || shop.meta.*)`. */
export function compileAnnotations(
  types: TypeIndex,
  source: Source,
  patterns: readonly AnnotationSyntax[],
): (uses: readonly AnnotationUse[]) => boolean {
  const tests = patterns.map(({ negated, type }) => {
    const test = annotationTest(types, source, type);
    return (uses: readonly AnnotationUse[]): boolean => uses.some(test) !== negated;
  });
  return (uses) => tests.every((test) => test(uses));
}

function annotationTest(types: TypeIndex, source: Source, syntax: TypeSyntax): (use: AnnotationUse) => boolean {
  if (syntax.kind === "name" && !isWild(syntax.name)) {
    const keys = new Set(resolveAnnotation(types, source, syntax.name).map(({ key }) => key));
    return (use) => keys.has(use.key);
  }
  if (syntax.kind === "not") {
    const operand = annotationTest(types, source, syntax.operand);
    return (use) => !operand(use);
  }
  if (syntax.kind === "and" || syntax.kind === "or" || syntax.kind === "union") {
    const operands = syntax.operands.map((operand) => annotationTest(types, source, operand));
    return (use) => operands[syntax.kind === "and" ? "every" : "some"]((operand) => operand(use));
  }
  const test = compileType(types, source, syntax);
  return (use) => test(typeNamed(use.key));
}
