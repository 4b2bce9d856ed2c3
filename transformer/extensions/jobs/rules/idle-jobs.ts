import type { Rule } from "../../../check/rule.js";
import { knownTypeOf } from "../../../graph/beans.js";
import { ownDecorations } from "../../wrappers/rules.js";
import * as messages from "../messages.js";

/**
 * Schedules and listeners are read from the class that a bean is known to have. An object that is provided, made by a
 * `FactoryBean`, or returned under another type is a bean too, but its methods would never be called.
 */
export const idleJobs: Rule = (model, { applications, rewrites, testFiles }) => {
  const { types, emitsDeclarations, entryPoints } = model;
  const uses = ownDecorations(model, "Scheduled", "DurableEventListener");
  // Another project may make beans of a library's classes.
  const isApplication = applications.some(({ root }) => !testFiles.has(root.at.file));
  if (uses.length === 0 || !isApplication || (emitsDeclarations && entryPoints.length > 0)) return [];
  const beans = [
    ...applications.flatMap((each) => each.beans),
    ...rewrites.flatMap(({ registers, offers = [] }) => (registers ? [registers, ...offers] : offers)),
  ];
  const read = new Set(
    beans
      .filter(({ facts }) => facts.schedules ?? facts.jobQueue)
      .flatMap((bean) => types.superclasses(knownTypeOf(bean)!).map(({ key }) => key)),
  );
  return uses.flatMap(({ use, owner, member, target }) => {
    const type = types.get(owner);
    const isOnMethod = target === "method" || target === "function-field";
    if (!type || type.abstract || !isOnMethod || read.has(owner) || testFiles.has(use.at.file)) return [];
    return messages.idleJob({ at: use.at, decorator: use.name, type: type.name, member: member! });
  });
};
