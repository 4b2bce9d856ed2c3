// Reading the conditions of a bean.
import { profileNames } from "../../runtime/environment/profiles.js";
import { keyOf } from "../model/type-index.js";
import type { Condition } from "./graph.js";

/** The conditions, with those inside each `any` in its place. */
export function leavesOf(conditions: readonly Condition[]): Condition[] {
  return conditions.flatMap((each) => (each.kind === "any" ? leavesOf(each.options.flat()) : each));
}

/** Whether a condition looks at other beans, and so is decided after all other definitions are registered. */
export const looksAtBeans = ({ kind }: Condition): boolean => kind === "missing-bean" || kind === "on-bean";

/** The same text for conditions that test the same, wherever they are written. */
export function conditionId(condition: Condition): string {
  switch (condition.kind) {
    case "property":
      return `${conditionText(condition)} ${condition.matchIfMissing}`;
    case "missing-bean":
      return `${conditionText(condition)} ${condition.type && keyOf(condition.type)} ${condition.name} ${condition.shared}`;
    case "any":
      return condition.options.map((option) => `(${option.map(conditionId).join(" and ")})`).join(" or ");
    case "custom":
      return `${condition.label} ${condition.class}`;
    case "selected":
      return `${condition.label} ${condition.class} ${condition.importedBy?.key}`;
    case "on-bean":
      return `${condition.label} ${condition.types.map(keyOf).join()}`;
    default:
      return conditionText(condition);
  }
}

/** A condition as the user wrote it. */
export function conditionText(condition: Condition): string {
  switch (condition.kind) {
    case "profile":
      return `@Profile(${condition.expressions.map((each) => JSON.stringify(each)).join(", ")})`;
    case "property":
      return `@ConditionalOnProperty(${condition.name}${condition.havingValue ? `=${condition.havingValue}` : ""})`;
    case "missing-bean":
      return "@ConditionalOnMissingBean";
    case "any":
      return condition.options.map((option) => option.map(conditionText).join(" and ")).join(" or ");
    default:
      return condition.label;
  }
}

/** The names in a profile expression, unless it is malformed. */
export function profileNamesIn(expression: string): string[] | undefined {
  try {
    return profileNames(expression);
  } catch {
    return undefined;
  }
}
