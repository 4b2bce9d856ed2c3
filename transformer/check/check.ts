import { enteredChains } from "../graph/effects.js";
import type { Graph } from "../graph/graph.js";
import type { Finding } from "../messages/finding.js";
import type { Model } from "../model/model.js";
import { adviceResults } from "./aspects/advice-results.js";
import { adviceTypes } from "./aspects/advice-types.js";
import { clashingIntroductions } from "./aspects/clashing-introductions.js";
import { declaredRules } from "./aspects/declared-rules.js";
import { detachedMethods } from "./aspects/detached-methods.js";
import { foreignParts } from "./aspects/foreign-parts.js";
import { repeatedAnnotations } from "./aspects/repeated-annotations.js";
import { scopedAspects } from "./aspects/scoped-aspects.js";
import { unknownBases } from "./aspects/unknown-bases.js";
import { unmatched } from "./aspects/unmatched-advice.js";
import { unusedPointcuts } from "./aspects/unused-pointcuts.js";
import type { Rule } from "./rule.js";
import { beanClasses } from "./rules/bean-classes.js";
import { conflictingScopes } from "./rules/conflicting-scopes.js";
import { contextRoots } from "./rules/context-roots.js";
import { decoratorCompanions } from "./rules/decorator-companions.js";
import { decoratorPlaces } from "./rules/decorator-places.js";
import { emptyFactories } from "./rules/empty-factories.js";
import { evaluatedArguments } from "./rules/evaluated-arguments.js";
import { hiddenCallbacks } from "./rules/hidden-callbacks.js";
import { libraryClasses } from "./rules/library-classes.js";
import { loadCycles } from "./rules/load-cycles.js";
import { profileExpressions } from "./rules/profile-expressions.js";
import { undestroyedPrototypes } from "./rules/prototype-destruction.js";
import { staticBeanCalls } from "./rules/static-bean-calls.js";
import { undeclaredCallbacks } from "./rules/undeclared-callbacks.js";
import { idleUses } from "./uses/idle-uses.js";
import { annotatedFactories, annotationsAndInheritance } from "./uses/partial-reach.js";
import { readersIn } from "./uses/readers.js";
import { standingOf } from "./uses/standing.js";
import { strayObjects } from "./uses/stray-objects.js";
import type { Account, CheckHooks } from "./uses/verdict.js";
import { absentSiblings } from "./wiring/absent-siblings.js";
import { awaitedBeans } from "./wiring/awaited-beans.js";
import { capturedScopes } from "./wiring/captured-scopes.js";
import { misnamedContextBeans } from "./wiring/context-beans.js";
import { cycles } from "./wiring/cycles.js";
import { destructuredParameters } from "./wiring/destructured-parameters.js";
import { duplicateNames } from "./wiring/duplicate-names.js";
import { failingLookups } from "./wiring/failing-lookups.js";
import { genericBeans } from "./wiring/generic-beans.js";
import { idleInjections } from "./wiring/idle-injections.js";
import { misspeltProfiles, misspeltScopes } from "./wiring/misspelt-names.js";
import { otherVersions } from "./wiring/other-versions.js";
import { unknownDependsOn } from "./wiring/unknown-depends-on.js";
import { unmetInjections } from "./wiring/unmet-injections.js";

const RULES: readonly Rule[] = [
  // Decorators and classes.
  decoratorPlaces,
  conflictingScopes,
  beanClasses,
  libraryClasses,
  evaluatedArguments,
  decoratorCompanions,
  undeclaredCallbacks,
  hiddenCallbacks,
  undestroyedPrototypes,
  profileExpressions,
  staticBeanCalls,
  emptyFactories,
  loadCycles,
  contextRoots,

  // The proof of each application's wiring, under its conditions and profiles.
  duplicateNames,
  unmetInjections,
  unknownDependsOn,
  absentSiblings,
  cycles,
  capturedScopes,
  awaitedBeans,
  misspeltScopes,
  misspeltProfiles,
  idleInjections,
  destructuredParameters,
  genericBeans,
  otherVersions,
  failingLookups,
  misnamedContextBeans,

  // Aspects.
  clashingIntroductions,
  unusedPointcuts,
  unmatched,
  adviceResults,
  adviceTypes,
  declaredRules,
  annotatedFactories,
  unknownBases,
  repeatedAnnotations,
  detachedMethods,
  scopedAspects,
  foreignParts,
];

/**
 * Runs the container's rules and those that extensions add, and then accounts for the uses that none of them spoke of.
 * `earlier` are the findings of the scan and of linking.
 */
export function check(
  model: Model,
  graph: Graph,
  hooks: readonly CheckHooks[],
  earlier: readonly Finding[],
): Finding[] {
  const specific = [...RULES, ...hooks.flatMap(({ rules }) => rules ?? [])].flatMap((rule) => rule(model, graph));
  const isNew = ({ at }: Finding): boolean =>
    !specific.some((other) => other.at.file === at.file && other.at.start === at.start);
  const standing = standingOf(model, graph);
  const entered = enteredChains(model.types, graph);
  const account: Account = { model, graph, standing, hooks, entered, readersOf: readersIn(model, graph) };
  const found = [...specific, ...annotationsAndInheritance(model, graph).filter(isNew), ...strayObjects(account)];
  return [...found, ...idleUses(account, [...earlier, ...found])];
}
