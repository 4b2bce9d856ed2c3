import { hasIdentity } from "../../model/fits.js";
import { methodsOf } from "../../model/inherited.js";
import type { Bean, Injection } from "../../graph/graph.js";
import { injectionsOf } from "../../graph/graph.js";
import { lookupOf } from "./lookups.js";
import { usersOf } from "./resolution.js";
import type { Subject } from "./subject.js";

/** How many arguments a deferred injection can pass on: a `@Lookup` method its own, a provider any number. */
function argumentsThrough({ types }: Subject, user: Bean, injection: Injection): number {
  if (!user.lookups.includes(injection)) return injection.optional ? Infinity : 0;
  const methods = user.exact ? methodsOf(types, user.exact) : [];
  const parameters = methods.find(({ member }) => member.name === injection.name)?.member.parameters ?? [];
  return parameters.some(({ rest }) => rest) ? Infinity : parameters.length;
}

/** Whether a constructor parameter of a bean that is made on demand may get its value from whoever asks. */
export function mayBeGiven(subject: Subject, bean: Bean, injection: Injection): boolean {
  const index = bean.args.indexOf(injection);
  if (index < 0 || bean.scope !== "prototype" || usersOf(subject, bean).length > 0) return false;
  // Plain data is plainly meant to be passed, and so is all that stands before it.
  if (bean.args.slice(index).some(({ kind, wanted, byName }) => kind === "one" && byName && !hasIdentity(wanted)))
    return true;
  const byCall = subject.calls.some((call) => {
    const lookup = lookupOf(subject, call);
    return lookup?.candidates.includes(bean) && (call.name === "getBeanProvider" || lookup.given > index);
  });
  const passes = (user: Bean): boolean =>
    !!user.calls?.some(({ name }) => name === bean.name) ||
    injectionsOf(user).some(
      (each) =>
        each.kind === "deferred" && each.candidates.includes(bean) && argumentsThrough(subject, user, each) > index,
    );
  return byCall || subject.beans.some(passes);
}
