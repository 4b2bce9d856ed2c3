import { aspectRules } from "./aspects/aspect-rules.js";
import type { Rule } from "./rule.js";
import { beanClasses } from "./rules/bean-classes.js";
import { decoratorPlaces } from "./rules/decorator-places.js";
import { libraryClasses } from "./rules/library-classes.js";
import { loadCycles } from "./rules/load-cycles.js";
import { conflictingScopes } from "./rules/conflicting-scopes.js";
import { decoratorCompanions } from "./rules/decorator-companions.js";
import { emptyFactories } from "./rules/empty-factories.js";
import { profileExpressions } from "./rules/profile-expressions.js";
import { undestroyedPrototypes } from "./rules/prototype-destruction.js";
import { proxyBeanNames } from "../extensions/proxy/bean-names.js";
import { staticBeanCalls } from "./rules/static-bean-calls.js";
import { undeclaredCallbacks } from "./rules/undeclared-callbacks.js";
import { unmanagedClasses } from "./rules/unmanaged-classes.js";
import { wiring } from "./rules/wiring.js";
import { hiddenCallbacks } from "./rules/hidden-callbacks.js";
import { idleConfiguration } from "../extensions/config/idle-configuration.js";
import { transactionBypasses } from "../extensions/tx/rules/bypasses.js";
import { transactionMethods } from "../extensions/tx/rules/methods.js";
import { transactionOptions } from "../extensions/tx/rules/options.js";
import { transactionsOutsideBeans } from "../extensions/tx/rules/outside-beans.js";

/** A new rule gets a line here. */
const RULES: readonly Rule[] = [
  decoratorPlaces,
  conflictingScopes,
  beanClasses,
  libraryClasses,
  idleConfiguration,
  decoratorCompanions,
  unmanagedClasses,
  undeclaredCallbacks,
  hiddenCallbacks,
  undestroyedPrototypes,
  profileExpressions,
  staticBeanCalls,
  emptyFactories,
  wiring,
  loadCycles,
  ...aspectRules,
  proxyBeanNames,
  transactionOptions,
  transactionMethods,
  transactionsOutsideBeans,
  transactionBypasses,
];

export const check: Rule = (model, plan) => RULES.flatMap((rule) => rule(model, plan));
