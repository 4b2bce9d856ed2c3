// `weftly explain`: a bean or a method, by name.
import { methodSitesIn, type MethodSite } from "../graph/advisable-methods.js";
import type { Application, Bean } from "../graph/graph.js";
import { isCompiled, methodLabel } from "../model/declarations.js";
import { useOf } from "../model/values.js";
import { matcherOf } from "../pointcut/advice-matcher.js";
import { distanceOf } from "../pointcut/designators/logic.js";
import { methodViews } from "./chains.js";
import { definitionOf } from "./definitions.js";
import { beansOf, mayExist, type Inspection } from "./inspection.js";
import { beansCalled, methodName, methodsCalled } from "./names.js";
import { overviewOf } from "./overview.js";
import type { BeanView, MethodView } from "./views.js";

export interface MethodExplanation extends MethodView {
  readonly application: string;
  readonly bean?: string;
  /** Why no aspect can advise it. */
  readonly obstacle?: string;
  /** The advice that does not apply, nearest first. */
  readonly missed: readonly { readonly advice: string; readonly reasons: readonly string[]; readonly at: string }[];
}

export function explainBeans(inspection: Inspection, name: string): BeanView[] {
  const beans = inspection.applications.flatMap((application) => beansOf(inspection, application));
  const ids = new Set(beansCalled(inspection.model.types, beans, name).map((bean) => inspection.linkTo(bean).id));
  return ids.size === 0 ? [] : overviewOf(inspection).flatMap(({ beans }) => beans.filter(({ id }) => ids.has(id)));
}

const ABSENT = { reason: "its bean does not exist under these profiles", distance: 0.25 };

/** Every method that can be asked about. Without an application, the project is a library. */
export function methodsIn(inspection: Inspection, application: Application | undefined): MethodSite[] {
  const { model, graph } = inspection;
  const { testFiles } = graph;
  const present = new Set(application && beansOf(inspection, application));
  return methodSitesIn(model, application, testFiles)
    .filter(({ bean, shadow }) =>
      bean ? !bean.abstract : application?.isTest || !testFiles.has(shadow.method.at.file),
    )
    .map((each) => (each.bean && !present.has(each.bean) ? { ...each, obstacle: ABSENT } : each));
}

function missedAdvice(
  inspection: Inspection,
  application: Application,
  { shadow }: MethodSite,
): MethodExplanation["missed"] {
  const isThere = (bean: Bean): boolean => !!bean.aspect && mayExist(inspection, application, bean.presence);
  return application.beans
    .filter(isThere)
    .flatMap(({ aspect }) => aspect!.advice)
    .map((advice) => ({ advice, misses: matcherOf(inspection.model.types, advice).explain(shadow) }))
    .filter(({ misses }) => misses.length > 0)
    .sort((a, b) => distanceOf(a.misses) - distanceOf(b.misses))
    .map(({ advice, misses }) => ({
      advice: methodLabel(advice),
      reasons: misses.map(({ reason }) => reason),
      at: inspection.where(advice.at),
    }));
}

export function explainMethods(inspection: Inspection, name: string): MethodExplanation[] {
  const { types } = inspection.model;
  const all = inspection.applications.flatMap((application) => {
    const seen = new Set<string>();
    return methodsCalled(types, methodsIn(inspection, application), name).flatMap((candidate): MethodExplanation[] => {
      const { bean, shadow, obstacle } = candidate;
      const at = inspection.where(shadow.method.at);
      const id = `${bean && inspection.linkTo(bean).id} ${at}`;
      if (seen.has(id)) return [];
      seen.add(id);
      const about = {
        application: inspection.nameOf(application),
        bean: bean?.name,
        obstacle: obstacle?.reason,
        missed: obstacle ? [] : missedAdvice(inspection, application, candidate),
      };
      const chains =
        bean && obstacle !== ABSENT
          ? methodViews(inspection, application, bean, ({ method }) => method.at === shadow.method.at)
          : [];
      const views = chains.length > 0 ? chains : [{ method: methodName(types, candidate), steps: [], at }];
      return views.map((view) => ({ ...view, ...about }));
    });
  });
  // That a class is no bean of the other applications goes without saying.
  return all.some(({ bean }) => bean !== undefined) ? all.filter(({ bean }) => bean !== undefined) : all;
}

/** Why something that the project does have is no bean of the applications that were asked about. */
export function whyNoBean(inspection: Inspection, name: string): string | undefined {
  const { model, graph, applications, nameOf, where } = inspection;
  for (const application of applications) {
    const [bean] = beansCalled(model.types, application.beans, name);
    if (!bean) continue;
    if (bean.abstract) return `${bean.name} (${where(bean.at)}) is abstract: it is only a pattern for other beans.`;
    const conditions = definitionOf(inspection, application, bean).conditions.join(" and ");
    return `${bean.name} (${where(bean.at)}) does not exist under these profiles.${conditions && ` It needs ${conditions}.`}`;
  }
  const other = graph.applications.find(({ beans }) => beansCalled(model.types, beans, name).length > 0);
  if (other) return `${name} is a bean of ${nameOf(other)}. Add --app ${nameOf(other)}.`;
  const type = [...model.types.all()].find((each) => each.name === name && isCompiled(each));
  if (!type) return undefined;
  const why =
    type.kind !== "class" || type.abstract
      ? "no bean declares it"
      : useOf(type, ...model.decorators.stereotypes)
        ? "no scan or @Import of an application reaches it"
        : "it has no @Component, and no @Bean method returns it";
  return `${name} (${where(type.at)}) is not a bean: ${why}.`;
}

/** What a misspelt name may have meant. */
export function knownNames(inspection: Inspection): string[] {
  const { types } = inspection.model;
  return (inspection.applications.length > 0 ? inspection.applications : [undefined]).flatMap((application) => [
    ...(application?.beans ?? []).flatMap((bean) => [bean.name, types.text(bean.product ?? bean.type)]),
    ...methodsIn(inspection, application).map((candidate) => methodName(types, candidate)),
  ]);
}
