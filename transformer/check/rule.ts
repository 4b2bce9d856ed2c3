import type { Application, Graph } from "../graph/graph.js";
import type { Finding } from "../messages/finding.js";
import type { Model } from "../model/model.js";

/** A pure function from what was read and linked to what is wrong with it. It resolves nothing itself. */
export type Rule = (model: Model, graph: Graph) => Finding[];

/** Makes a rule of a check that looks at one application at a time. */
export function forEachApplication(check: (model: Model, application: Application, graph: Graph) => Finding[]): Rule {
  return (model, graph) => graph.applications.flatMap((application) => check(model, application, graph));
}
