// A context that is only asked for beans, by an application that never sees it, needs little of the runtime.
import { runtime, type Code, type Construct } from "../../lower/code.js";
import type { Call } from "../../model/model.js";
import { chainsOf, injectionsOf, type Application, type Bean, type Step } from "../../graph/graph.js";
import { keyOf } from "../../model/type-index.js";
import { referencesOf } from "../../model/values.js";
import type { Rewriter } from "./rewrites.js";

/** The features that read neither the context nor its environment. */
const SELF_CONTAINED = ["weaving", "factoryBeans", "prototypes", "lifecycle"];

/** The export of `weftly/internal` that some code names or calls. */
function internalName(code: Code): string | undefined {
  const construct = code as Construct;
  if (construct.$code === "call") return internalName(construct.callee);
  return construct.$code === "import" && construct.module === "weftly/internal" ? construct.name : undefined;
}

function isSelfContained(bean: Bean): boolean {
  const steps = chainsOf(bean).flatMap(({ steps }) => steps);
  const isCore = (step: Step): boolean => step.kind === "advice" || !!internalName(step.link);
  return (
    (bean.origin.kind === "class" || bean.origin.kind === "method") &&
    bean.conditions.length + Object.keys(bean.extra).length === 0 &&
    !bean.template &&
    steps.every(isCore) &&
    injectionsOf(bean).every(({ kind, wanted }) => kind !== "other" && !keyOf(wanted).startsWith("weftly#"))
  );
}

/** What `makePlain` can make: a singleton whose constructor takes, by type alone, the one bean that there is of each. */
function isPlain({ beansOfType }: Application, bean: Bean): boolean {
  const { origin, scope, lazy, args, properties, init, dependsOn, uses } = bean;
  return (
    origin.kind === "class" &&
    scope === "singleton" &&
    !lazy &&
    properties.length + init.length + dependsOn.length + uses.length === 0 &&
    args.every(
      ({ kind, wanted, qualifier, code }) =>
        kind === "one" && beansOfType(wanted).length === 1 && qualifier === undefined && !internalName(code),
    )
  );
}

/** Whether some order of the beans has each after its arguments. */
function isAcyclic(beans: readonly Bean[]): boolean {
  const users = new Map(beans.map((bean) => [bean, 0]));
  const count = (bean: Bean, change: number): number => users.set(bean, users.get(bean)! + change).get(bean)!;
  for (const { args } of beans) for (const { candidates } of args) count(candidates[0]!, 1);
  const free = beans.filter((bean) => users.get(bean) === 0);
  for (const { args } of free)
    for (const { candidates } of args) if (!count(candidates[0]!, -1)) free.push(candidates[0]!);
  return free.length === beans.length;
}

function isAllPlain(application: Application): boolean {
  const { beans, features, allowBeanDefinitionOverriding } = application;
  if (features.length > 0 || allowBeanDefinitionOverriding) return false;
  return beans.every((bean) => isPlain(application, bean)) && isAcyclic(beans);
}

/** A lookup may ask for the context itself, or for its environment. */
const asksForBuiltIn = ({ name, typeArguments, args }: Call): boolean =>
  name === "getBean" &&
  [...typeArguments.map(keyOf), ...referencesOf(args[0]?.value)].some((key) => key.startsWith("weftly#"));

export const lookupContext: Rewriter = ({ model }, call, applications) => {
  if (!call.onlyLookedUp || call.args.length !== 1) return undefined;
  const [key] = referencesOf(call.args[0]!.value);
  const application = applications.find(({ root }) => root.key === key);
  if (!application?.features.every((feature) => SELF_CONTAINED.includes(internalName(feature)!))) return undefined;
  const { calls } = model.files.find(({ path }) => path === call.at.file)!;
  if (application.parent || !application.beans.every(isSelfContained) || calls.some(asksForBuiltIn)) return undefined;
  return { call, callee: runtime(isAllPlain(application) ? "createPlainContext" : "createLookupContext") };
};
