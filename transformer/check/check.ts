import type { Rule } from "./rule.js";
import { ambiguousBeans } from "./rules/ambiguous-beans.js";
import { beanClasses } from "./rules/bean-classes.js";
import { constructorCycles } from "./rules/constructor-cycles.js";
import { decoratorPlaces } from "./rules/decorator-places.js";
import { duplicateNames } from "./rules/duplicate-names.js";
import { loadCycles } from "./rules/load-cycles.js";
import { missingBeans } from "./rules/missing-beans.js";

/** A new rule gets a line here. */
const RULES: readonly Rule[] = [
  decoratorPlaces,
  beanClasses,
  duplicateNames,
  missingBeans,
  ambiguousBeans,
  constructorCycles,
  loadCycles,
];

export const check: Rule = (model, plan) => RULES.flatMap((rule) => rule(model, plan));
