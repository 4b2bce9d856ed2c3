import type { Miss, Shadow } from "../../model/advice.js";
import type { Method, Parameter } from "../../model/declarations.js";
import { fullName } from "../../model/type-index.js";
import { UNDEFINED } from "../../model/types.js";
import { nameMiss, type Matcher, type Scope } from "../matcher.js";
import { ownSignature, signaturesOf, type Signature } from "../signatures.js";
import { textOf } from "../source.js";
import { ANY, type ExecutionSyntax, type Modifier, type ParameterSyntax } from "../syntax.js";
import { compileAnnotations, compileType } from "../type-pattern.js";
import { methodAnnotationsIn } from "./annotation.js";
import { wildcard } from "../../../runtime/text/wildcard.js";

type ParameterTest = typeof ANY | ((parameter: Parameter) => boolean);

/** Notes the annotations that a pattern such as `@Audited !@Quiet` asks a method to have, or to lack. */
function noteReads({ annotations }: ExecutionSyntax, { types, source, whole, negated = false }: Scope): void {
  for (const pattern of annotations) {
    const test = compileAnnotations(types, source, [{ ...pattern, negated: false }]);
    for (const { key, name, kind, at } of types.all()) {
      if (kind === "annotation" && test([{ key, name, origin: "user", args: [], at }]))
        whole.reads.push({ key, on: "method", negated: negated !== pattern.negated });
    }
  }
}

export function execution(syntax: ExecutionSyntax, scope: Scope): Matcher {
  const { types, source } = scope;
  const annotated = compileAnnotations(types, source, syntax.annotations);
  const annotationsOf = syntax.annotations.length > 0 ? methodAnnotationsIn(types) : () => [];
  noteReads(syntax, scope);
  const returns = compileType(types, source, syntax.returns);
  const declaring = syntax.declaring ? compileType(types, source, syntax.declaring) : () => true;
  const parameters = syntax.parameters.map((parameter) => (parameter === ANY ? ANY : parameterTest(parameter, scope)));
  const pattern = wildcard(syntax.name);
  const named = ({ name }: Method): boolean => pattern(name) || (name.startsWith("#") && pattern(name.slice(1)));
  const fits = (signature: Signature): boolean =>
    declaring(signature.declaring) && returns(signature.returns) && listMatches(parameters, signature.parameters);
  // Annotations are not inherited, so a pattern about them is about the body's own signature.
  const signatures = (shadow: Shadow): readonly Signature[] => {
    const all = signaturesOf(types, shadow);
    return syntax.annotations.length
      ? all.filter((signature) => signature.declaring.key === shadow.declaring.key)
      : all;
  };

  const signatureMisses = (signature: Signature): Miss[] => {
    const misses: Miss[] = [];
    if (!declaring(signature.declaring)) {
      const [type, wanted] = [types.get(signature.declaring.key), textOf(source, syntax.declaring!)];
      const name = type ? fullName(type) : signature.declaring.key;
      misses.push(nameMiss(`its class ${name} does not match ${wanted}`, wanted, name));
    }
    if (!returns(signature.returns)) {
      misses.push({
        reason: `it returns ${types.text(signature.returns)}, not ${textOf(source, syntax.returns)}`,
        distance: 1,
      });
    }
    if (!listMatches(parameters, signature.parameters)) {
      const list = signature.parameters.map(
        ({ type, rest, optional }) => `${rest ? "..." : ""}${types.text(type)}${optional && !rest ? "?" : ""}`,
      );
      misses.push({
        reason: `it takes (${list.join(", ")}), not ${textOf(source, syntax.parameterList)}`,
        distance: 1,
      });
    }
    return misses;
  };

  return {
    test: (shadow) =>
      named(shadow.method) &&
      syntax.modifiers.every(({ name, negated }) => hasModifier(shadow.method, name) !== negated) &&
      annotated(annotationsOf(shadow)) &&
      // Most methods that match do so by their own signature, which spares a walk of the supertypes.
      (fits(ownSignature(types, shadow)) || signatures(shadow).some(fits)),
    explain(shadow) {
      const { method } = shadow;
      const misses = signatures(shadow)
        .map(signatureMisses)
        .reduce((best, next) => (next.length < best.length ? next : best));
      if (!named(method)) misses.push(nameMiss(`its name does not match ${syntax.name}`, syntax.name, method.name));
      for (const { name, negated } of syntax.modifiers) {
        if (hasModifier(method, name) === negated)
          misses.push({ reason: `it is ${negated ? "" : "not "}${name}`, distance: 1 });
      }
      if (!annotated(annotationsOf(shadow))) {
        const wanted = syntax.annotations.map((annotation) => textOf(source, annotation)).join(" ");
        misses.push({ reason: `its annotations do not match ${wanted}`, distance: 2 });
      }
      return misses;
    },
  };
}

function hasModifier(method: Method, modifier: Modifier): boolean {
  return modifier === "static" || modifier === "abstract" || modifier === "async"
    ? method[modifier]
    : method.visibility === modifier;
}

function parameterTest({ type, annotations, form }: ParameterSyntax, { types, source }: Scope): ParameterTest {
  const [typed, annotated] = [compileType(types, source, type), compileAnnotations(types, source, annotations)];
  return (parameter) => {
    if (!annotated(parameter.annotations) || (form && !parameter[form])) return false;
    if (typed(parameter.type)) return true;
    if (form === "rest") return parameter.type.kind === "array" && typed(parameter.type.element);
    // The model keeps `| undefined` apart from the type.
    const members = parameter.type.kind === "union" ? parameter.type.members : [parameter.type];
    const whole = { kind: "union", members: [...members, UNDEFINED] } as const;
    return type.kind === "union" && parameter.optional && typed(whole);
  };
}

/** Only the latest `..` ever needs to give way, which keeps this quadratic at worst. */
function listMatches(tests: readonly ParameterTest[], parameters: readonly Parameter[]): boolean {
  let [at, gap, gapEnd] = [0, -1, 0];
  for (let index = 0; index < parameters.length;) {
    const test = tests[at];
    if (test === ANY) [gap, gapEnd] = [at++, index];
    else if (test?.(parameters[index]!)) [at, index] = [at + 1, index + 1];
    else if (gap < 0) return false;
    else [at, index] = [gap + 1, ++gapEnd];
  }
  while (tests[at] === ANY) at++;
  return at === tests.length;
}
