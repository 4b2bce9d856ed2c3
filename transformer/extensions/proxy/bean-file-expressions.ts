// `<bean class="weftly/proxy#AspectJExpressionPointcutAdvisor">`: the build compiles its expression, as in a `new`.
import type { Bean } from "../../graph/graph.js";
import { plainValue } from "../../link/injection/injections.js";
import type { Linker } from "../../link/linker.js";
import { TAKE_EXPRESSION } from "./calls.js";
import { compileExpression, type ProxyTargets } from "./compile-expression.js";
import { proxyPointcutNotConstant } from "./messages.js";

/** Puts the compiled expression before the arguments of such a bean. */
export function compileBeanExpression(linker: Linker, targets: ProxyTargets, bean: Bean): void {
  const name = TAKE_EXPRESSION.find((each) => bean.exact?.key === `weftly#${each}`);
  const wired = name && bean.facts.wired;
  if (!name || !wired) return;
  const property = wired.properties.find((each) => each.name === "expression");
  const value = property?.value ?? wired.args[0];
  const at = property?.at ?? bean.at;
  const expression = value?.kind === "constant" ? value.value : value?.kind === "text" && !value.open && value.text;
  if (typeof expression !== "string") return linker.report(proxyPointcutNotConstant({ at, name }));
  const compiled = compileExpression(linker, targets, expression, { at });
  const slot = { name: "compiled", at, type: bean.type, optional: false, annotations: [] };
  bean.args = [plainValue(slot, { kind: "compiled-expression", compiled }, "its compiled pointcut"), ...bean.args];
}
