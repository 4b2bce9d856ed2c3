// Whole applications: each bean with those that use it, the methods that it advises, and its cycle.
import { lookupOf, subjectsAskedBy } from "../check/wiring/lookups.js";
import { beansNamed, resolve } from "../check/wiring/resolution.js";
import { stronglyConnected } from "../graph/strongly-connected.js";
import type { Subject } from "../check/wiring/subject.js";
import type { World } from "../graph/scenarios.js";
import { injectionsOf, type Bean } from "../graph/graph.js";
import { casesOf } from "./cases.js";
import { methodViews } from "./chains.js";
import { definitionOf } from "./definitions.js";
import { injectionViews, writtenValueOf } from "./injections.js";
import { beansOf, type Inspection } from "./inspection.js";
import type { ApplicationView, BeanLink, BeanView, UseView } from "./views.js";

type Draft = BeanView & {
  usedBy: UseView[];
  advises: { bean: BeanLink; method: string }[];
  cycle: readonly BeanLink[];
  unused: boolean;
};

/** Calls such as `getBean`. Those of tests count only for a test's own root. */
function lookupsIn(inspection: Inspection, subject: Subject): [Bean, UseView][] {
  const { isTest } = inspection.plan;
  return subject.calls.flatMap((call) => {
    const counts = !isTest(call.at.file) || isTest(subject.application.root.at.file);
    const lookup = counts ? lookupOf(subject, call) : undefined;
    if (!lookup || !subjectsAskedBy(inspection.around, call).includes(subject)) return [];
    const { candidates } = lookup;
    const look = (world: World): Bean | undefined => resolve(subject, world, candidates).chosen;
    const isSingle = call.name === "getBean" || call.name === "getBeanAsync";
    const cases = isSingle ? casesOf(inspection, subject, look, (bean) => inspection.linkTo(bean).id) : undefined;
    return (cases ?? candidates.map((seen) => ({ seen, when: undefined }))).map(({ seen, when }): [Bean, UseView] => [
      seen,
      { through: `${call.name}()`, when, at: inspection.where(call.at) },
    ]);
  });
}

/** Weftly's own classes take names of beans as text (`interceptorNames`), and a provider can list every candidate. */
function indirectUses({ linkTo, where }: Inspection, subject: Subject, bean: Bean): [Bean, UseView][] {
  const isOurs = bean.exact?.key.startsWith("weftly#");
  return injectionsOf(bean).flatMap((injection) => {
    const text: unknown = isOurs && JSON.parse(writtenValueOf(injection) ?? "null");
    const named = typeof text === "string" ? text.split(",").flatMap((name) => beansNamed(subject, name.trim())) : [];
    const listed = injection.kind === "deferred" && injection.optional ? injection.candidates : [];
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
  const { around, subjects, linkTo, nameOf, where, profiles } = inspection;
  const beans = new Map(around.map((subject) => [subject, beansOf(inspection, subject)]));
  const drafts = new Map<string, Draft>();
  for (const [subject, own] of beans) {
    for (const bean of own) {
      const gets = injectionViews(inspection, subject, bean);
      const methods = methodViews(inspection, subject, bean);
      const later = { usedBy: [], advises: [], cycle: [], unused: false };
      drafts.set(linkTo(bean).id, { ...definitionOf(inspection, subject, bean), gets, methods, ...later });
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
  for (const [subject, own] of beans) {
    const uses = [...lookupsIn(inspection, subject), ...own.flatMap((bean) => indirectUses(inspection, subject, bean))];
    for (const [used, use] of uses) {
      const known = drafts.get(linkTo(used).id)?.usedBy;
      if (!known?.some(({ bean, at }) => bean?.id === use.bean?.id && at === use.at)) known?.push(use);
    }
  }
  markCycles(drafts);
  for (const draft of drafts.values()) {
    draft.unused = draft.roles.length === 0 && draft.usedBy.every(({ bean }) => bean?.id === draft.id);
  }
  return subjects.map((subject) => {
    const { application } = subject;
    return {
      name: nameOf(application),
      parent: application.parent && nameOf(application.parent),
      profiles,
      beans: beans.get(subject)!.map((bean) => drafts.get(linkTo(bean).id)!),
      at: where(application.root.at),
    };
  });
}
