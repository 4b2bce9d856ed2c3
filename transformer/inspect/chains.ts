// A bean's advised methods, each with its steps in running order.
import { conditionText } from "../check/wiring/near-misses.js";
import type { Subject } from "../check/wiring/subject.js";
import type { CallValue, Test } from "../model/advice.js";
import type { AnnotationUse, Method, Value } from "../model/declarations.js";
import { weavesOf, type Bean, type Chain, type Condition, type Step } from "../graph/graph.js";
import type { TypeIndex } from "../model/type-index.js";
import { stringOf } from "../model/values.js";
import { mayExist, type Inspection } from "./inspection.js";
import type { MethodView, StepView } from "./views.js";

function valueText(types: TypeIndex, value: Value): string {
  switch (value.kind) {
    case "constant":
      return JSON.stringify(value.value) ?? "undefined";
    case "array":
      return `[${value.items.map((item) => valueText(types, item)).join(", ")}]`;
    case "object":
      return `{ ${value.entries.map(([key, inner]) => `${key}: ${valueText(types, inner)}`).join(", ")} }`;
    case "regex":
      return `/${value.source}/${value.flags}`;
    case "reference":
      return types.text({ kind: "named", key: value.key, args: [] });
    case "dynamic":
      return value.text.replace(/\s+/g, " ");
  }
}

export function testText(types: TypeIndex, { parameters }: Method, whole: Test): string {
  const nameOf = (value: CallValue): string =>
    value.kind === "argument" ? (parameters.at(value.index)?.name ?? `argument ${value.index}`) : `the ${value.kind}`;
  const text = (test: Test): string => {
    switch (test.kind) {
      case "and":
      case "or":
        return test.operands
          .map((each) => ("operands" in each ? `(${text(each)})` : text(each)))
          .join(` ${test.kind} `);
      case "not":
        return `not (${text(test.operand)})`;
      case "instanceof":
        return `${nameOf(test.value)} is a ${types.text({ kind: "named", key: test.class, args: [] })}`;
      case "typeof":
        return `${nameOf(test.value)} is a ${test.name}`;
      case "equals":
        return `${nameOf(test.value)} is ${test.literal}`;
      case "is-array":
        return `${nameOf(test.value)} is an array`;
      case "count": {
        const { atLeast, atMost } = test;
        const range = atMost === undefined ? " or more" : atMost === atLeast ? "" : ` to ${atMost}`;
        return `the number of arguments is ${atLeast}${range}`;
      }
    }
  };
  return text(whole);
}

/** Sorted, so that the report does not depend on the order in which options are written. */
function settingsText(types: TypeIndex, { args: [options] }: AnnotationUse, isTransaction: boolean): string {
  if (options?.kind === "dynamic") return `options from ${valueText(types, options)}`;
  const settings = new Map(options?.kind === "object" ? options.entries : []);
  if (isTransaction && stringOf(options) !== undefined) settings.set("transactionManager", options!);
  const text = (value: Value): string => stringOf(value) ?? valueText(types, value);
  const propagation = settings.get("propagation");
  settings.delete("propagation");
  const rest = [...settings].map(([name, value]) => `${name} ${text(value)}`).sort();
  const all = isTransaction ? [propagation ? text(propagation) : "REQUIRED", ...rest] : rest;
  return all.join(", ") || "default settings";
}

const onlyUnder = (conditions: readonly Condition[] = []): string[] =>
  conditions.length > 0 ? [`only under ${conditions.map(conditionText).join(" and ")}`] : [];

function stepView(inspection: Inspection, subject: Subject, bean: Bean, { method }: Chain, step: Step): StepView[] {
  const { types } = subject;
  const at = inspection.where(step.at);
  if (step.kind === "runtime") {
    const { use, conditions = [] } = step;
    if (conditions.length > 0 && !mayExist(inspection, subject, { ...bean, conditions })) return [];
    const kind = !use ? "container" : step.id === "retry" ? "retry" : "transaction";
    const what = use ? settingsText(types, use, kind === "transaction") : step.label;
    return [{ kind, what, notes: onlyUnder(conditions), at }];
  }
  const { aspect, advice, match } = step;
  if (!mayExist(inspection, subject, aspect)) return [];
  const given = match.bindings.flatMap((binding) =>
    binding.kind === "annotation"
      ? `given @${binding.use.name}(${binding.use.args.map((arg) => valueText(types, arg)).join(", ")})`
      : [],
  );
  const notes = [
    ...given,
    ...[match.test, match.outcomeTest].flatMap((test) => (test ? `if ${testText(types, method, test)}` : [])),
    ...onlyUnder(aspect.conditions),
    ...(step.dynamicOrder ? ["its place depends on getOrder() at start"] : []),
  ];
  const pointcut = advice.expression.replace(/\s+/g, " ").trim();
  return [{ kind: advice.kind, what: step.label, aspect: inspection.linkTo(aspect).id, pointcut, notes, at }];
}

export function methodViews(
  inspection: Inspection,
  subject: Subject,
  bean: Bean,
  wanted: (chain: Chain) => boolean = () => true,
): MethodView[] {
  return weavesOf(bean).flatMap(({ type, when, chains }) =>
    chains.filter(wanted).flatMap((chain) => {
      const { method, declaring } = chain;
      const view = (steps: readonly Step[], how?: string): MethodView[] => {
        const variant = [when && `if it is a ${subject.types.text(type)}`, how].filter(Boolean).join(", ") || undefined;
        const views = steps.flatMap((step) => stepView(inspection, subject, bean, chain, step));
        const name = `${declaring.name}.${method.name}`;
        return views.length > 0 ? [{ method: name, variant, steps: views, at: inspection.where(method.at) }] : [];
      };
      const isOverridden =
        !method.name.startsWith("#") && chains.find((each) => each.method.name === method.name) !== chain;
      return [
        ...view(chain.steps, isOverridden ? "called on super by its override" : undefined),
        ...view(chain.direct ?? [], "called on super by another method"),
      ];
    }),
  );
}
