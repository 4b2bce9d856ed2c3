// Whole applications: each bean with those that use it, the methods that it advises, and its cycle.
import { applicationsAskedBy, beansNamed } from "../graph/applications.js";
import { injectionsOf } from "../graph/beans.js";
import type { Application, Bean } from "../graph/graph.js";
import type { Scenario } from "../graph/scenarios.js";
import { stronglyConnected } from "../graph/strongly-connected.js";
import { casesOf } from "./cases.js";
import { methodViews } from "./chains.js";
import { definitionOf } from "./definitions.js";
import { injectionViews } from "./injections.js";
import { beansOf, type Inspection } from "./inspection.js";
import type { ApplicationView, BeanLink, BeanView, UseView } from "./views.js";

type Draft = BeanView & {
  usedBy: UseView[];
  advises: { bean: BeanLink; method: string }[];
  cycle: readonly BeanLink[];
  unused: boolean;
};

/** Calls such as `getBean`. Those of tests count only for a test's own root. */
function lookupsIn(inspection: Inspection, application: Application): [Bean, UseView][] {
  const { model, graph, around } = inspection;
  return application.lookups.flatMap(({ call, candidates, choice }) => {
    const counts = !graph.testFiles.has(call.at.file) || application.isTest;
    if (!counts || !applicationsAskedBy(model, around, call).includes(application)) return [];
    const look = ({ read }: Scenario): Bean | undefined => read(choice).chosen;
    const isSingle = call.name === "getBean" || call.name === "getBeanAsync";
    const cases = isSingle ? casesOf(inspection, application, look, (bean) => inspection.linkTo(bean).id) : undefined;
    return (cases ?? candidates.map((seen) => ({ seen, when: undefined }))).map(({ seen, when }): [Bean, UseView] => [
      seen,
      { through: `${call.name}()`, when, at: inspection.where(call.at) },
    ]);
  });
}

/** Weftly's own classes take names of beans as text (`interceptorNames`), and a provider can list every candidate. */
function indirectUses({ linkTo, where }: Inspection, application: Application, bean: Bean): [Bean, UseView][] {
  const isOurs = bean.exact?.key.startsWith("weftly#");
  return injectionsOf(bean).flatMap((injection) => {
    const names = (isOurs && injection.text?.split(",")) || [];
    const named = names.flatMap((name) => beansNamed(application, name.trim()));
    const listed = injection.deferred && injection.optional ? injection.candidates : [];
    const use = { bean: linkTo(bean), through: injection.name, at: where(injection.at) };
    return [...named, ...listed].map((used): [Bean, UseView] => [used, use]);
  });
}

function markCycles(drafts: ReadonlyMap<string, Draft>): void {
  const next = ({ gets }: Draft): Draft[] =>
    gets
      .flatMap(({ deferred, outcomes }) => (deferred ? [] : outcomes))
      .flatMap(({ beans }) => beans.flatMap(({ id }) => drafts.get(id) ?? []));
  for (const group of stronglyConnected([...drafts.values()], next)) {
    const members = new Set(group);
    for (const member of group) {
      member.cycle = [...new Set(next(member))]
        .filter((each) => members.has(each))
        .map(({ id, name }) => ({ id, name }));
    }
  }
}

export function overviewOf(inspection: Inspection): ApplicationView[] {
  const { around, applications, linkTo, nameOf, where, profiles } = inspection;
  const beans = new Map(around.map((application) => [application, beansOf(inspection, application)]));
  const drafts = new Map<string, Draft>();
  for (const [application, own] of beans) {
    for (const bean of own) {
      const gets = injectionViews(inspection, application, bean);
      const methods = methodViews(inspection, application, bean);
      const later = { usedBy: [], advises: [], cycle: [], unused: false };
      drafts.set(linkTo(bean).id, { ...definitionOf(inspection, application, bean), gets, methods, ...later });
    }
  }
  for (const { id, name, gets, methods } of drafts.values()) {
    const bean = { id, name };
    for (const { name: through, by, outcomes, at } of gets) {
      for (const { beans: given, when } of outcomes) {
        const use = { bean, through: by === "factory" ? "its factory method" : through, when, at };
        for (const each of given) drafts.get(each.id)?.usedBy.push(use);
      }
    }
    for (const { method, steps } of methods) {
      for (const aspect of new Set(steps.flatMap((step) => step.aspect ?? []))) {
        drafts.get(aspect)?.advises.push({ bean, method });
      }
    }
  }
  for (const [application, own] of beans) {
    const uses = [
      ...lookupsIn(inspection, application),
      ...own.flatMap((bean) => indirectUses(inspection, application, bean)),
    ];
    for (const [used, use] of uses) {
      const known = drafts.get(linkTo(used).id)?.usedBy;
      if (!known?.some(({ bean, at }) => bean?.id === use.bean?.id && at === use.at)) known?.push(use);
    }
  }
  markCycles(drafts);
  for (const draft of drafts.values()) {
    draft.unused = draft.roles.length === 0 && draft.usedBy.every(({ bean }) => bean?.id === draft.id);
  }
  return applications.map((application) => {
    return {
      name: nameOf(application),
      parent: application.parent && nameOf(application.parent),
      profiles,
      beans: beans.get(application)!.map((bean) => drafts.get(linkTo(bean).id)!),
      at: where(application.root.at),
    };
  });
}
