import type { Rule } from "../rule.js";
import { adviceResults } from "./advice-results.js";
import { declaredRules } from "./declared-rules.js";
import { foreignParts } from "./foreign-parts.js";
import { idleAnnotations } from "./idle-annotations.js";
import { scopedAspects } from "./scoped-aspects.js";
import { unmatched } from "./unmatched-advice.js";
import { unusedPointcuts } from "./unused-pointcuts.js";

export const aspectRules: readonly Rule[] = [
  unusedPointcuts,
  unmatched,
  adviceResults,
  declaredRules,
  idleAnnotations,
  scopedAspects,
  foreignParts,
];
