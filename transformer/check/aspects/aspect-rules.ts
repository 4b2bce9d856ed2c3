import type { Rule } from "../rule.js";
import { adviceResults } from "./advice-results.js";
import { adviceTypes } from "./advice-types.js";
import { declaredRules } from "./declared-rules.js";
import { detachedMethods } from "./detached-methods.js";
import { foreignParts } from "./foreign-parts.js";
import { idleAnnotations } from "./idle-annotations.js";
import { scopedAspects } from "./scoped-aspects.js";
import { unmatched } from "./unmatched-advice.js";
import { annotationLevels, repeatedAnnotations } from "./unread-annotations.js";
import { unusedPointcuts } from "./unused-pointcuts.js";

export const aspectRules: readonly Rule[] = [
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
