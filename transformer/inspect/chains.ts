// A bean's advised methods, each with its steps in running order.
import { weavesOf } from "../graph/beans.js";
import { conditionText } from "../graph/conditions.js";
import type { Application, Bean, Chain, Condition, Step } from "../graph/graph.js";
import type { CallValue, Test } from "../model/advice.js";
import { methodLabel, type Method } from "../model/declarations.js";
import type { TypeIndex } from "../model/type-index.js";
import { typeNamed } from "../model/types.js";
import { valueText } from "../model/value-text.js";
import { mayExist, type Inspection } from "./inspection.js";
import type { MethodView, StepView } from "./views.js";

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
        return `${nameOf(test.value)} is a ${types.text(typeNamed(test.class))}`;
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

const onlyUnder = (conditions: readonly Condition[] = []): string[] =>
  conditions.length > 0 ? [`only under ${conditions.map(conditionText).join(" and ")}`] : [];

function stepView(inspection: Inspection, application: Application, { method }: Chain, step: Step): StepView[] {
  const { types } = inspection.model;
  const at = inspection.where(step.at);
  if (step.kind !== "advice") {
    if (step.presence && !mayExist(inspection, application, step.presence)) return [];
    return [{ ...step.words, notes: onlyUnder(step.conditions), at }];
  }
  const { aspect, advice, match } = step;
  if (!mayExist(inspection, application, aspect.presence)) return [];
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
  application: Application,
  bean: Bean,
  wanted: (chain: Chain) => boolean = () => true,
): MethodView[] {
  const { types } = inspection.model;
  return weavesOf(bean).flatMap(({ type, when, base, chains }) =>
    chains.filter(wanted).flatMap((chain) => {
      const { method } = chain;
      const only = when && `if it is a ${base ? types.get(base)!.name : types.text(type)}`;
      const view = (steps: readonly Step[], how?: string): MethodView[] => {
        const variant = [only, how].filter(Boolean).join(", ") || undefined;
        const views = steps.flatMap((step) => stepView(inspection, application, chain, step));
        const name = methodLabel(chain);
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
