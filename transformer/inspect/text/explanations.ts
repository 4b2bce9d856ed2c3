// The views, as the commands and the editor print them.
import type { Entry } from "../../messages/finding.js";
import type { MethodExplanation } from "../explain.js";
import type { Selection, Verdict } from "../match.js";
import type { BeanView, InjectionView, MethodView, OutcomeView, StepView } from "../views.js";
import { columns, counted, indented, section } from "./lines.js";

export function stepLabel({ what, notes }: StepView): string {
  return notes.length > 0 ? `${what} (${notes.join("; ")})` : what;
}

export function stepLines(steps: readonly StepView[]): string[] {
  return columns(steps.map((step, index) => [`${index + 1}. ${step.kind}`, stepLabel(step), step.at]));
}

export function outcomeLine({ beans, why, when }: OutcomeView): string {
  const given = beans.length > 0 ? `${beans.map(({ name }) => name).join(", ")} (${why})` : why;
  return `→ ${given}${when ? `, when ${when}` : ""}`;
}

function injectionLines({ name, by, type, deferred, outcomes, at }: InjectionView): string[] {
  const how = [by === "property" && "set after construction", deferred && "looked up when used"].filter(Boolean);
  const heading = `${name}${type ? `: ${type}` : ""}${how.length > 0 ? ` (${how.join(", ")})` : ""}`;
  return [`${heading}  ${at}`, ...indented(outcomes.map(outcomeLine))];
}

export const methodTitle = ({ method, variant }: MethodView): string => (variant ? `${method}, ${variant}` : method);

export function beanLines(bean: BeanView): string[] {
  const { name, type, application, origin, at, scope, traits, aliases, conditions, roles, cycle } = bean;
  const facts = [
    ["Defined", `${origin}, at ${at}`],
    ["Scope", [scope, ...traits].join(", ")],
    ["Exists", conditions.length > 0 ? `only under ${conditions.join(" and ")}` : "under every profile"],
    ["Aliases", aliases.join(", ")],
    ["Roles", roles.join(", ")],
    ["Cycle", cycle.length > 0 ? `through ${cycle.map((each) => each.name).join(", ")}` : ""],
  ];
  const uses = bean.usedBy.map(({ bean: user, through, when, at }) => [
    user?.name ?? "a call of",
    when ? `${through}, when ${when}` : through,
    at,
  ]);
  return [
    `${name}: ${type}, a bean of ${application}`,
    ...indented(columns(facts.filter(([, text]) => text))),
    ...section("Gets", bean.gets.flatMap(injectionLines)),
    ...section("Used by", bean.unused ? ["nothing"] : columns(uses)),
    ...section("Advises", columns(bean.advises.map(({ bean, method }) => [method, bean.name]))),
    ...section("Introduced", bean.introductions),
    ...section(
      "Advised methods",
      bean.methods.flatMap((method) => [methodTitle(method), ...indented(stepLines(method.steps))]),
    ),
  ];
}

/** The steps in the order that they run: inwards to the method, and out again. */
function runningOrder({ method, steps, at }: MethodView): string[] {
  const isAfter = ({ kind, aspect }: StepView): boolean => aspect !== undefined && kind.startsWith("after");
  const row = (step: StepView): string[] => [step.kind, stepLabel(step), step.at];
  const outwards = steps.toReversed().flatMap((step) => {
    if (isAfter(step)) return [row(step)];
    const afterwards = step.kind === "around" ? `${step.what}, after proceed()` : step.afterwards;
    return afterwards === undefined ? [] : [[step.kind, afterwards]];
  });
  const rows = [...steps.filter((step) => !isAfter(step)).map(row), ["the method", method, at], ...outwards];
  return columns(rows.map(([first, ...rest], index) => [`${index + 1}. ${first}`, ...rest]));
}

export function methodLines(view: MethodExplanation): string[] {
  const { bean, application, steps, obstacle, missed, at } = view;
  const pointcuts = steps.flatMap(({ what, pointcut }) => (pointcut ? [[what, pointcut]] : []));
  return [
    `${methodTitle(view)}${bean === undefined ? "" : `, of the bean ${bean} in ${application}`}`,
    ...(steps.length > 0
      ? section("Runs, in this order", runningOrder(view))
      : [`  ${at}`, `  Not advised${obstacle ? `: ${obstacle}` : ""}.`]),
    ...section("Selected by", columns(pointcuts)),
    ...section("Not applied", columns(missed.map(({ advice, reasons }) => [advice, reasons.join("; ")]))),
  ];
}

export function diagnosticLines({ code, id, severity, cause, fix }: Entry): string[] {
  return [`TS${code} ${id} (${severity})`, "", cause, "", `Fix: ${fix}`];
}

export function selectionLines({ matches, misses }: Selection, isNamed: boolean): string[] {
  const applications = new Set([...matches, ...misses].flatMap(({ beans }) => beans.map((bean) => bean.application)));
  const beansOf = ({ beans }: Verdict): string =>
    beans.map(({ name, application }) => (applications.size > 1 ? `${name} in ${application}` : name)).join(", ");
  const rows = matches.map((each) => [each.method, beansOf(each), each.at + (each.test ? `  if ${each.test}` : "")]);
  const reasons = misses.flatMap((each) => [
    [each.method, beansOf(each), each.at].filter(Boolean).join("  "),
    ...indented(each.reasons),
  ]);
  const lead = matches.length > 0 ? `Matches ${counted(matches.length, "method")}` : "Matches no method.";
  return [
    ...(isNamed && matches.length === 0 ? [] : ["", lead, ...indented(columns(rows))]),
    ...section(isNamed ? "Does not match" : matches.length > 0 ? "Selected, but never advised" : "Closest", reasons),
  ].slice(1);
}
