// Decides which container fills each parameter.
import type { Bean, Injection } from "../../graph/graph.js";
import { candidatesFor } from "../../link/injection/candidates.js";
import { namedBean, plainValue } from "../../link/injection/injections.js";
import { injectionFor, type InjectionKind } from "../../link/injection/kinds.js";
import type { ApplicationLinker } from "../../link/linker.js";
import { constructorParametersOf } from "../../model/inherited.js";
import type { TypeKey } from "../../model/types.js";
import { useOf } from "../../model/values.js";
import { nestUse, tokenDecoratorOf } from "./classes.js";

declare module "../../graph/graph.js" {
  interface SupplyKinds {
    "nest-token": { class: TypeKey; index: number; name: string };
  }
}

/** On a component's constructor, `@Inject` and its kin mean what they do in Nest. */
export const byToken: InjectionKind = ({ application, types }, slot, { origin, exact }) => {
  const use = application.facts.nest && origin.kind === "class" && tokenDecoratorOf(slot);
  const index = use ? constructorParametersOf(types, exact!).findIndex(({ at }) => at === slot.at) : -1;
  if (!use || index < 0) return undefined;
  return plainValue(
    slot,
    { kind: "nest-token", class: exact!.key, index, name: slot.name },
    `from Nest, by @${use.name}`,
  );
};

/** To Nest a class is a token, so the provider of that very class wins over those of its subclasses. */
export const byClass: InjectionKind = (linker, slot) => {
  const { type } = slot;
  if (!linker.application.facts.nest || type.kind !== "named" || useOf(slot, "Qualifier")) return undefined;
  const fitting = candidatesFor(linker, type);
  const exact = fitting.find((bean) => bean.madeBy && bean.type.kind === "named" && bean.type.key === type.key);
  if (!exact || fitting.length === 1 || !fitting.every(({ madeBy }) => madeBy)) return undefined;
  return namedBean(linker, slot, exact.name);
};

/** Links the constructor of a class that Nest makes. What Nest fills itself is there only for the tools to show. */
export function linkConstructor(linker: ApplicationLinker, bean: Bean): void {
  const { types, model, application } = linker;
  const indexes = bean.facts.nestParameters;
  if (!indexes || !bean.exact) return;
  const isListed = application.facts.nest!.constructed.has(bean.exact.key);
  constructorParametersOf(types, bean.exact).forEach((parameter, index) => {
    if (parameter.rest || tokenDecoratorOf(parameter)) return;
    const { type } = parameter;
    const slot = nestUse(model, parameter, "Optional") ? { ...parameter, optional: true } : parameter;
    const injection: Injection = injectionFor(linker, slot, bean);
    const { kind, candidates } = injection;
    const declaration = types.of(type);
    const isToken = declaration?.kind === "class" && declaration.module !== "weftly";
    const isNests = isToken && kind === "one" && !injection.deferred && candidates.every(({ madeBy }) => madeBy);
    // A module that the build cannot read may fill the parameter, through a factory.
    if (kind === "one" && candidates.length === 0 && (isNests || !isListed)) return;
    bean.args.push(isNests ? { ...injection, checkedBy: "nest" } : injection);
    indexes.push(isNests ? undefined : index);
  });
}
