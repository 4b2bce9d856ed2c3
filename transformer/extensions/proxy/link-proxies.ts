import type { CallRewrite, Graph } from "../../graph/graph.js";
import type { Linker } from "../../link/linker.js";
import type { Call } from "../../model/model.js";
import { selfType } from "../../model/type-index.js";
import type { NamedType } from "../../model/types.js";
import { proxiedTypeOf, proxyingOf } from "./bean-facts.js";
import { compileBeanExpression } from "./bean-file-expressions.js";
import { declaredTargetOf, TAKE_EXPRESSION } from "./calls.js";
import { compileExpression, type ProxyTargets } from "./compile-expression.js";
import { declaredDescriptions, describesItself, ownDescriptions } from "./descriptions.js";
import { proxyPointcutNotConstant } from "./messages.js";

function targetsOf({ model, types }: Linker, graph: Graph): ProxyTargets {
  const classes = model.files
    .flatMap(({ classes }) => classes)
    .flatMap((key) => types.get(key) ?? [])
    .map(selfType);
  const declared = model.calls.flatMap((call) => declaredTargetOf(call) ?? []);
  const isRead = ({ key }: NamedType): boolean => !!types.get(key)?.members && types.get(key)?.module !== "weftly";
  const beans = graph.beans.flatMap((bean) => {
    const type = proxiedTypeOf(bean);
    if (!type || !isRead(type)) return [];
    // A factory may return any class that fits, and a class's own description wins over the declared type's.
    const possible =
      bean.exact && !bean.product
        ? []
        : classes.filter(({ key }) => key !== type.key && types.isSubtype(key, type.key));
    return [type, ...possible].map(
      (each) => [bean, types.get(each.key)?.kind === "class" ? selfType(types.get(each.key)!) : each] as const,
    );
  });
  const all = [...declared, ...beans.map(([, type]) => type), ...classes].filter(isRead);
  return { types: [...new Map(all.map((type) => [type.key, type])).values()], beans };
}

function expressionRewrite(linker: Linker, targets: ProxyTargets, call: Call): CallRewrite[] {
  const { value, at = call.at } = call.args[0] ?? {};
  if (value?.kind !== "constant" || typeof value.value !== "string") {
    linker.report(proxyPointcutNotConstant({ at, name: call.name }));
    return [];
  }
  const within = call.within && linker.types.get(call.within);
  const compiled = compileExpression(linker, targets, value.value, {
    at,
    text: value.text,
    owner: within ? selfType(within) : undefined,
  });
  return compiled ? [{ call, prepend: { kind: "compiled-expression", compiled } }] : [];
}

function targetRewrite({ types }: Linker, call: Call): CallRewrite[] {
  const type = declaredTargetOf(call);
  const declared = type && !types.isSubtype(type.key, "weftly#TargetSource") && declaredDescriptions(types, type);
  return declared ? [{ call, prepend: { kind: "declared-target", declared } }] : [];
}

export function linkProxies(base: Linker, graph: Graph): void {
  const { model, readings } = base;
  const { beans } = graph;
  const types = readings.proxyTypes;
  if (!types) return;
  graph.advisesAtRunTime = true;
  const linker = { ...base, types };
  for (const bean of beans) bean.facts.proxying = proxyingOf(types, bean);
  const targets = targetsOf(linker, graph);
  for (const bean of beans) compileBeanExpression(linker, targets, bean);
  const files = model.files.filter(({ library }) => !library);
  for (const call of files.flatMap(({ calls }) => calls)) {
    const takesExpression = TAKE_EXPRESSION.includes(call.name);
    graph.rewrites.push(...(takesExpression ? expressionRewrite(linker, targets, call) : targetRewrite(linker, call)));
  }
  graph.facts.descriptions = new Map(
    model.ownClasses.filter(describesItself).map((type) => [type.key, ownDescriptions(types, type)]),
  );
}
