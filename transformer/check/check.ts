import type { Graph } from "../graph/graph.js";
import type { Finding } from "../messages/finding.js";
import type { Model } from "../model/model.js";
import { adviceResults } from "./aspects/advice-results.js";
import { adviceTypes } from "./aspects/advice-types.js";
import { clashingIntroductions } from "./aspects/clashing-introductions.js";
import { declaredRules } from "./aspects/declared-rules.js";
import { detachedMethods } from "./aspects/detached-methods.js";
import { foreignParts } from "./aspects/foreign-parts.js";
import { idleAnnotations } from "./aspects/idle-annotations.js";
import { scopedAspects } from "./aspects/scoped-aspects.js";
import { unmatched } from "./aspects/unmatched-advice.js";
import { annotationLevels, repeatedAnnotations } from "./aspects/unread-annotations.js";
import { unusedPointcuts } from "./aspects/unused-pointcuts.js";
import type { Rule } from "./rule.js";
import { beanClasses } from "./rules/bean-classes.js";
import { conflictingScopes } from "./rules/conflicting-scopes.js";
import { decoratorCompanions } from "./rules/decorator-companions.js";
import { decoratorPlaces } from "./rules/decorator-places.js";
import { emptyFactories } from "./rules/empty-factories.js";
import { hiddenCallbacks } from "./rules/hidden-callbacks.js";
import { libraryClasses } from "./rules/library-classes.js";
import { loadCycles } from "./rules/load-cycles.js";
import { profileExpressions } from "./rules/profile-expressions.js";
import { undestroyedPrototypes } from "./rules/prototype-destruction.js";
import { staticBeanCalls } from "./rules/static-bean-calls.js";
import { undeclaredCallbacks } from "./rules/undeclared-callbacks.js";
import { unmanagedClasses } from "./rules/unmanaged-classes.js";
import { absentSiblings } from "./wiring/absent-siblings.js";
import { awaitedBeans } from "./wiring/awaited-beans.js";
import { capturedScopes } from "./wiring/captured-scopes.js";
import { cycles } from "./wiring/cycles.js";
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
  decoratorCompanions,
  unmanagedClasses,
  undeclaredCallbacks,
  hiddenCallbacks,
  undestroyedPrototypes,
  profileExpressions,
  staticBeanCalls,
  emptyFactories,
  loadCycles,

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
  genericBeans,
  otherVersions,
  failingLookups,

  // Aspects.
  clashingIntroductions,
  unusedPointcuts,
  unmatched,
  adviceResults,
  adviceTypes,
  declaredRules,
  idleAnnotations,
  annotationLevels,
  repeatedAnnotations,
  detachedMethods,
  scopedAspects,
  foreignParts,
];

/** Runs the container's rules, then those that extensions add. */
export function check(model: Model, graph: Graph, added: readonly Rule[]): Finding[] {
  return [...RULES, ...added].flatMap((rule) => rule(model, graph));
}
