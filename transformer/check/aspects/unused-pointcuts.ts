import type { Finding } from "../../messages/finding.js";
import { ownDecorations } from "../../model/model.js";
import { selfType } from "../../model/type-index.js";
import { ADVICE } from "../../model/decorators.js";
import { option, stringOf } from "../../model/values.js";
import { compilePointcut } from "../../pointcut/compile-pointcut.js";
import { sourceOf } from "../../pointcut/named-pointcuts.js";
import { parsePointcut } from "../../pointcut/parse.js";
import { reporting } from "../../pointcut/source.js";
import type { Rule } from "../rule.js";

/** Linking reads only the pointcuts that some application uses. A fault in any other should not wait for that day. */
export const unusedPointcuts: Rule = (model, { applications }) => {
  const { types } = model;
  const findings: Finding[] = [];
  const report = (finding: Finding): void => void findings.push(finding);
  for (const { use, owner, member } of ownDecorations(model, ...ADVICE, "Pointcut", "Advisor")) {
    const value = option(use.args[0], "pointcut") ?? option(use.args[0], "value") ?? use.args[0];
    if (!stringOf(value)?.trim()) continue;
    const source = sourceOf(use, value);
    const type = types.get(owner);
    const methods = type?.members?.methods ?? [];
    const method = methods.find(({ name }) => name === member);
    const isOpen =
      type?.abstract ||
      methods.some(({ annotations }) =>
        annotations.some((each) => each.name === "Pointcut" && !stringOf(each.args[0])?.trim()),
      );
    // A library's pointcuts may name its users' types, and an abstract aspect's those of its subclasses.
    if (use.name === "Pointcut" && type && method && !isOpen && applications.length > 0) {
      const { parameters } = method;
      compilePointcut(types, source.expression, { ...source, owner: selfType(type), parameters, report });
    } else {
      reporting(report, () => parsePointcut(source));
    }
  }
  return findings;
};
