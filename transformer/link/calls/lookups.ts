// What each call such as `getBean` asks an application for.
import { beansNamed, visibleBeans } from "../../graph/applications.js";
import type { Bean, Lookup, Resolved } from "../../graph/graph.js";
import { fits } from "../../model/fits.js";
import { instantiationOf, type Call } from "../../model/model.js";
import { typeNamed, type TypeRef } from "../../model/types.js";
import { referencesOf, stringOf } from "../../model/values.js";
import { beansFitting } from "../injection/candidates.js";
import { BUILT_IN } from "../injection/kinds.js";
import type { ApplicationLinker } from "../linker.js";
import { allOf, oneOf } from "../resolution/resolve.js";

const LOOKUPS = new Set(["getBean", "getBeanAsync", "getBeanProvider", "getBeansOfType"]);

/** Nothing, if only run time knows what the call asks for. */
function lookupOf(linker: ApplicationLinker, call: Call): Lookup | undefined {
  const { types, application } = linker;
  const { args, typeArguments } = call;
  const resolved = (candidates: readonly Bean[], type?: TypeRef): Resolved =>
    call.name === "getBeansOfType" ? allOf(candidates) : oneOf(linker, candidates, undefined, type);
  const given = Math.max(args.length - 1, 0);
  const name = stringOf(args[0]?.value);
  // The context has this bean unless the application has its own.
  if (name === "environment" && beansNamed(application, name).length === 0) return undefined;
  if (name !== undefined) return { call, name, given, ...resolved(beansNamed(application, name)) };
  const generic = instantiationOf(call);
  const [key] = !generic && args[0]?.value.kind === "reference" ? referencesOf(args[0].value) : [];
  const written = generic || args.length === 0 ? typeArguments[0] : undefined;
  const type: TypeRef | undefined = key ? typeNamed(key) : written;
  if (!type || type.kind === "parameter" || (type.kind === "named" && BUILT_IN.has(type.key))) return undefined;
  const fitting = beansFitting(linker, type);
  const injectable = fitting.filter(({ autowireCandidate }) => autowireCandidate);
  const mayBeInstance = (bean: Bean): boolean => {
    const declared = bean.product ?? bean.type;
    if (bean.exact && !bean.product) return fits(types, bean.exact, type);
    return declared.kind !== "named" || fits(types, type, declared);
  };
  const isUncertain = !!key && fitting.length === 0 && visibleBeans(application).some(mayBeInstance);
  return { call, type, given, isUncertain, ...resolved(injectable.length > 0 ? injectable : fitting, type) };
}

/** Sets the application's `lookups`. A call that asks another root counts too, as that one may be a child. */
export function linkLookups(linker: ApplicationLinker): void {
  const { model, application } = linker;
  for (const call of model.calls) {
    const lookup = LOOKUPS.has(call.name) ? lookupOf(linker, call) : undefined;
    if (lookup) application.lookups.push(lookup);
  }
}
