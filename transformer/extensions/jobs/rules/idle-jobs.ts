import type { Rule } from "../../../check/rule.js";
import { beansOfCalls, mainRootOf } from "../../../graph/applications.js";
import { knownTypeOf } from "../../../graph/beans.js";
import { ownDecorations } from "../../../model/model.js";
import * as messages from "../messages.js";

/**
 * Schedules and listeners are read from the class that a bean is known to have. An object that is provided, made by a
 * `FactoryBean`, or returned under another type is a bean too, but its methods would never be called.
 */
export const idleJobs: Rule = (model, graph) => {
  const { types, emitsDeclarations, entryPoints } = model;
  const uses = ownDecorations(model, "Scheduled", "DurableEventListener");
  // Another project may make beans of a library's classes.
  if (uses.length === 0 || !mainRootOf(graph) || (emitsDeclarations && entryPoints.length > 0)) return [];
  const read = new Set(
    [...graph.beans, ...beansOfCalls(graph)]
      .filter(({ facts }) => facts.schedules ?? facts.jobQueue)
      .flatMap((bean) => types.superclasses(knownTypeOf(bean)!).map(({ key }) => key)),
  );
  return uses.flatMap(({ use, owner, member, target }) => {
    const type = types.get(owner);
    const isOnMethod = target === "method" || target === "function-field";
    if (!type || type.abstract || !isOnMethod || read.has(owner) || graph.testFiles.has(use.at.file)) return [];
    return messages.idleJob({ at: use.at, decorator: use.name, type: type.name, member: member! });
  });
};
