// Under which conditions each bean exists, as the container will decide it at start-up.
import { matchesProfiles } from "../../../runtime/environment/profiles.js";
import { lineageOf, ownBeansNamed } from "../../graph/applications.js";
import { leavesOf, profileNamesIn } from "../../graph/conditions.js";
import type { Decision } from "../../graph/decision.js";
import type { Bean, Condition } from "../../graph/graph.js";
import type { Scenario } from "../../graph/scenarios.js";
import { placeText } from "../../model/place.js";
import type { TypeKey, TypeRef } from "../../model/types.js";
import { indexOf } from "../beans/bean-index.js";
import type { ApplicationLinker } from "../linker.js";
import { decide } from "./decide.js";

type MissingBean = Extract<Condition, { kind: "missing-bean" }>;

function profileHolds({ answer }: Scenario, root: TypeKey, expression: string): boolean {
  const names = profileNamesIn(expression);
  // A malformed expression is reported by a rule of its own.
  if (!names) return answer({ root, kind: "custom", label: expression, place: "" });
  // The empty name keeps `default` from being active unless it is chosen.
  return matchesProfiles(expression, ["", ...names.filter((name) => answer({ root, kind: "profile", name }))]);
}

type OnBean = Extract<Condition, { kind: "on-bean" }>;

/** Definitions under `@ConditionalOnBean` are registered after the others, and those under `@ConditionalOnMissingBean` last. */
function latenessOf({ conditions }: Bean): number {
  const kinds = leavesOf(conditions).map(({ kind }) => kind);
  return kinds.includes("on-bean") ? 1 : kinds.includes("missing-bean") ? 2 : 0;
}

/** Whether a bean exists in one scenario. `comesBefore` gives the order in which definitions are registered. */
function presenceIn(
  linker: ApplicationLinker,
  comesBefore: (a: Bean, b: Bean) => boolean,
  scenario: Scenario,
): (bean: Bean) => boolean {
  const { application } = linker;
  const { answer } = scenario;
  const root = application.root.key;
  const admitted = new Map<Bean, boolean>();

  /** The beans whose `@ConditionalOnBean` is being decided. Until it is, they are not there for others to see. */
  const waiting = new Set<Bean>();

  function beansMatching(type: TypeRef | undefined, name: string | undefined): Bean[] {
    return lineageOf(application).flatMap((each) => [
      ...(type ? indexOf(linker, each).beansOfType(type) : []).filter(({ autowireCandidate }) => autowireCandidate),
      ...(name === undefined ? [] : ownBeansNamed(each, name)),
    ]);
  }

  function hasAll({ types, names, label, at }: OnBean, bean: Bean): boolean {
    const isThere = (other: Bean): boolean => (other.root === root ? isAdmitted(other) : scenario.has(other));
    const groups = [
      ...types.map((type) => beansMatching(type, undefined)),
      ...names.map((name) => beansMatching(undefined, name)),
    ];
    waiting.add(bean);
    const isMet = groups.every((group) => group.some(isThere));
    waiting.delete(bean);
    return isMet || (application.isOpen && answer({ root, kind: "custom", label, place: placeText(at) }));
  }

  function hasRival({ type, name, shared, at }: MissingBean, bean: Bean): boolean {
    const isSame = (each: Condition): boolean => each.kind === "missing-bean" && each.shared === shared;
    const first = (shared && application.beans.find(({ conditions }) => leavesOf(conditions).some(isSame))) || bean;
    const rivals = beansMatching(type, name);
    const isThere = (rival: Bean): boolean =>
      rival.root === root ? comesBefore(rival, first) && isAdmitted(rival) : scenario.has(rival);
    return (
      rivals.some(isThere) || (application.isOpen && answer({ root, kind: "unknown-rival", place: placeText(at) }))
    );
  }

  function holds(condition: Condition, bean: Bean): boolean {
    switch (condition.kind) {
      case "profile":
        return condition.expressions.some((expression) => profileHolds(scenario, root, expression));
      case "property": {
        const { name, havingValue, matchIfMissing } = condition;
        const is = (value: string): boolean => answer({ root, kind: "property-value", name, value });
        if (!answer({ root, kind: "property-set", name })) return matchIfMissing;
        return havingValue ? is(havingValue.toLowerCase()) : !is("false");
      }
      case "any":
        return condition.options.some((option) => option.every((each) => holds(each, bean)));
      case "missing-bean":
        return !hasRival(condition, bean);
      case "on-bean":
        return hasAll(condition, bean);
      default:
        return answer({ root, kind: "custom", label: condition.label, place: placeText(condition.at) });
    }
  }

  function isAdmitted(bean: Bean): boolean {
    if (waiting.has(bean)) return false;
    const isIn = admitted.get(bean) ?? bean.conditions.every((each) => holds(each, bean));
    // An answer that rests on a waiting bean's absence may not hold later.
    if (waiting.size === 0) admitted.set(bean, isIn);
    return isIn;
  }

  function isReplaced(bean: Bean): boolean {
    if (!application.allowsOverriding && bean.origin.kind !== "provided") return false;
    const replaces = (other: Bean): boolean => other.name === bean.name && other !== bean && comesBefore(bean, other);
    return ownBeansNamed(application, bean.name).some((other) => replaces(other) && isAdmitted(other));
  }

  return (bean) => isAdmitted(bean) && !isReplaced(bean);
}

/** When conditions hold that stand on something other than a bean, such as a step in `bean`'s chain. */
export function presenceUnder(
  linker: ApplicationLinker,
  bean: Bean,
  conditions: readonly Condition[],
): Decision<boolean> {
  const standIn = { ...bean, name: "", conditions };
  return decide(linker.application, (scenario) => presenceIn(linker, () => true, scenario)(standIn));
}

/** Sets the `presence` of each of an application's beans. */
export function decidePresence(linker: ApplicationLinker): void {
  const { application } = linker;
  const positions = new Map(application.beans.map((bean, index) => [bean, index]));
  const comesBefore = (a: Bean, b: Bean): boolean =>
    (latenessOf(a) - latenessOf(b) || positions.get(a)! - positions.get(b)!) < 0;
  for (const bean of application.beans) {
    if (bean.conditions.length === 0 && ownBeansNamed(application, bean.name).length < 2) continue;
    bean.presence = decide(application, (scenario) => presenceIn(linker, comesBefore, scenario)(bean));
  }
}
