import type { Finding } from "../messages/finding.js";
import type { Model } from "../model/model.js";
import type { Plan } from "../graph/graph.js";

/** A pure function from what was read and linked to what is wrong with it. */
export type Rule = (model: Model, plan: Plan) => Finding[];
