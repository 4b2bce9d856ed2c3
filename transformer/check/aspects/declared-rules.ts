import { declaredError, declaredWarning } from "../../messages/advice.js";
import type { Finding } from "../../messages/finding.js";
import { ownDecorations } from "../../model/model.js";
import { fullName, keyOf, selfType } from "../../model/type-index.js";
import type { Rule } from "../rule.js";
import { readRules } from "./read-rules.js";

/** `@DeclareError` and `@DeclareWarning` hold for every method of the project, bean or not, test files aside. */
export const declaredRules: Rule = (model, { beans, testFiles }) => {
  const { types, ownClasses: classes } = model;
  const findings: Finding[] = [];
  const declaring = new Set(ownDecorations(model, "DeclareError", "DeclareWarning").map(({ owner }) => owner));
  const aspects = beans.flatMap(({ aspect }) => aspect?.type ?? []);
  // A class that leaves its pointcuts to subclasses is read through those.
  const holders = (declaring.size > 0 ? classes : []).filter(
    (type) =>
      !type.members?.methods.some(({ abstract }) => abstract) &&
      types.superclasses(selfType(type)).some(({ key }) => declaring.has(key)),
  );
  const read = new Map([...aspects, ...holders.map(selfType)].map((type) => [keyOf(type), type]));
  const rules = [...read.values()].flatMap((type) => readRules(types, type, (finding) => findings.push(finding)));
  if (rules.length === 0) return findings;
  for (const type of classes) {
    const applicable = rules.filter(
      ({ at }) => at.file === type.at.file || !(testFiles.has(type.at.file) || testFiles.has(at.file)),
    );
    for (const method of type.members?.methods.filter(({ abstract }) => !abstract) ?? []) {
      const shadow = { method, declaring: selfType(type) };
      for (const { severity, message, at } of applicable.filter((rule) => rule.matches(shadow))) {
        const facts = { at: method.at, message, method: `${fullName(type)}.${method.name}`, rule: at };
        findings.push(severity === "error" ? declaredError(facts) : declaredWarning(facts));
      }
    }
  }
  return findings;
};
