import { invalidRule } from "../../messages/aspects.js";
import type { Finding } from "../../messages/finding.js";
import type { Shadow } from "../../model/advice.js";
import type { AnnotationUse, Value } from "../../model/declarations.js";
import type { Place } from "../../model/place.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { NamedType } from "../../model/types.js";
import { compilePointcut } from "../../pointcut/compile-pointcut.js";
import { sourceOf } from "../../pointcut/named-pointcuts.js";
import { reporting } from "../../pointcut/source.js";

/** One `@DeclareError` or `@DeclareWarning`. */
export interface RuleDeclaration {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly at: Place;
  readonly matches: (shadow: Shadow) => boolean;
}

const SEVERITIES = new Map<string, RuleDeclaration["severity"]>([
  ["weftly#DeclareError", "error"],
  ["weftly#DeclareWarning", "warning"],
]);

/** The `@DeclareError` and `@DeclareWarning` uses on an aspect, its superclasses and their members. */
export function readRules(types: TypeIndex, aspect: NamedType, report: (finding: Finding) => void): RuleDeclaration[] {
  const read = (use: AnnotationUse, held?: Value): RuleDeclaration[] => {
    const severity = SEVERITIES.get(use.key);
    const source = severity && reporting(report, () => sourceOf(use));
    const pointcut =
      source && compilePointcut(types, source.expression, { ...source, owner: aspect, rule: true, report });
    if (!severity || !pointcut) return [];
    const given = use.args[1] ?? held ?? { kind: "constant", value: `It matches ${source.expression}.` };
    if (given.kind !== "constant" || typeof given.value !== "string") {
      report(invalidRule({ at: use.at, problem: "Its message must be a constant string." }));
      return [];
    }
    const matches: RuleDeclaration["matches"] = (shadow) => {
      const match = pointcut.match(shadow);
      return match !== undefined && match.test === undefined;
    };
    return [{ severity, message: given.value, at: use.at, matches }];
  };
  return types
    .lineage(aspect)
    .flatMap(({ annotations, members }) => [
      ...annotations.flatMap((use) => read(use)),
      ...(members?.fields ?? []).flatMap((field) => field.annotations.flatMap((use) => read(use, field.value))),
      ...(members?.methods ?? []).flatMap((method) =>
        method.annotations.flatMap((use) => read(use, method.body?.constant)),
      ),
    ]);
}
