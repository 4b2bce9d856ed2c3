import { definedBeans } from "../../graph/applications.js";
import { injectionsOf, methodOf } from "../../graph/beans.js";
import type { Application, Bean, Injection } from "../../graph/graph.js";
import { hasIdentity } from "../../model/fits.js";
import type { TypeIndex } from "../../model/type-index.js";

/** How many arguments a deferred injection can pass on: a `@Lookup` method its own, a provider any number. */
function argumentsThrough(types: TypeIndex, user: Bean, injection: Injection): number {
  if (!user.lookups.includes(injection)) return injection.optional ? Infinity : 0;
  const parameters = (user.exact && methodOf(types, user, injection.name)?.parameters) ?? [];
  return parameters.some(({ rest }) => rest) ? Infinity : parameters.length;
}

/** Whether a constructor parameter of a bean that is made on demand may get its value from whoever asks. */
export function mayBeGiven(types: TypeIndex, application: Application, bean: Bean, injection: Injection): boolean {
  const index = bean.args.indexOf(injection);
  if (index < 0 || bean.scope !== "prototype" || application.users.has(bean)) return false;
  // Plain data is plainly meant to be passed, and so is all that stands before it.
  const isData = ({ kind, deferred, wanted, byName }: Injection): boolean =>
    kind === "one" && !deferred && !!byName && !hasIdentity(wanted);
  if (bean.args.slice(index).some(isData)) return true;
  const byCall = application.lookups.some(
    ({ call, candidates, given }) => candidates.includes(bean) && (call.name === "getBeanProvider" || given > index),
  );
  const passes = (user: Bean): boolean =>
    user.calls.some(({ name }) => name === bean.name) ||
    injectionsOf(user).some(
      (each) => each.deferred && each.candidates.includes(bean) && argumentsThrough(types, user, each) > index,
    );
  return byCall || definedBeans(application).some(passes);
}
