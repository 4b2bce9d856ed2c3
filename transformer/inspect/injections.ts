// What a bean is given, and why those beans won.
import { lineageOf } from "../graph/applications.js";
import { withParts } from "../graph/beans.js";
import type { Application, Bean, Injection, Resolved } from "../graph/graph.js";
import type { Scenario } from "../graph/scenarios.js";
import { casesOf } from "./cases.js";
import type { Inspection } from "./inspection.js";
import type { InjectionView, OutcomeView } from "./views.js";

interface Result {
  readonly beans: readonly Bean[];
  readonly why: string;
  readonly rivals?: number;
}

const namesOf = (beans: readonly Bean[]): string =>
  beans
    .slice(0, 5)
    .map(({ name }) => name)
    .join(", ") + (beans.length > 5 ? ` and ${beans.length - 5} more` : "");

function resultIn(application: Application, scenario: Scenario, bean: Bean, injection: Injection): Result {
  const { candidates, choice, name, qualifier, optional, wanted } = injection;
  const { chosen, by, tied } = scenario.read(choice);
  if (tied.length > 0) return { beans: [], why: `ambiguous: nothing chooses among ${namesOf(tied)}` };
  if (!chosen)
    return { beans: [], why: optional ? "nothing: it is optional, and no bean fits" : "missing: no bean fits" };
  if (injection.supply.kind === "by-name") return { beans: [chosen], why: "asked for by name" };
  const fitting = injection.byName || wanted.kind === "primitive" ? candidates : injection.fitting;
  // Asking about a bean that the qualifier rules out would only multiply the scenarios.
  const isThere = (each: Bean): boolean => !candidates.includes(each) || scenario.has(each);
  const rivals = fitting.filter((each) => each !== chosen && each !== bean && each.autowireCandidate && isThere(each));
  const reasons = {
    only:
      qualifier !== undefined
        ? `it has the name or qualifier "${qualifier}"`
        : rivals.length === 0
          ? "the only bean of the type"
          : rivals.every((rival) => rival.root !== chosen.root)
            ? "a context's own beans come before its parent's"
            : "it is registered last under its name",
    qualifier: `it has the qualifier "${qualifier}"`,
    primary: "it is @Primary",
    fallback: "it alone is not a @Fallback",
    "type-argument": "the only one that is declared with these type arguments",
    name: `it is named like '${name}'`,
  };
  const home = lineageOf(application).find(({ root }) => root.key === chosen.root)!;
  const why = [
    reasons[by!],
    rivals.length > 0 && `chosen over ${namesOf(rivals)}`,
    home !== application && `from the parent ${home.root.name}`,
  ];
  return { beans: [chosen], why: why.filter(Boolean).join("; "), rivals: rivals.length };
}

function outcomesOf(
  inspection: Inspection,
  application: Application,
  bean: Bean,
  candidates: readonly Bean[],
  result: (scenario: Scenario) => Result,
): OutcomeView[] {
  const look = (scenario: Scenario): Result | undefined => (scenario.has(bean) ? result(scenario) : undefined);
  const keyOf = ({ beans, why }: Result): string => (beans[0] ? inspection.linkTo(beans[0]).id : why.split(":")[0]!);
  const cases = casesOf(inspection, application, look, keyOf);
  if (!cases)
    return [{ beans: candidates.map(inspection.linkTo), why: "candidates: their conditions decide at start" }];
  if (cases.length === 0) return [{ beans: [], why: "nothing: this bean never exists" }];
  return cases.map(({ seen, alike, when }) => {
    // A bean that wins against more or fewer rivals is one case, told by its hardest contest.
    const { why } = alike.reduce((a, b) => ((b.rivals ?? 0) > (a.rivals ?? 0) ? b : a));
    return { beans: seen.beans.map(inspection.linkTo), why, when };
  });
}

/** A collection is listed once, with the conditions of its members, as each combination would be a case of its own. */
function collectionOutcomes(
  inspection: Inspection,
  application: Application,
  bean: Bean,
  injection: Injection,
): OutcomeView[] {
  const { candidates, qualifier } = injection;
  const which = qualifier === undefined ? "of the type" : `with the qualifier "${qualifier}"`;
  const rank = ({ order }: Bean): number => order ?? Number.MAX_VALUE;
  const groups = new Map<string | undefined, Bean[]>();
  for (const member of candidates.toSorted((a, b) => rank(a) - rank(b))) {
    const look = (scenario: Scenario): boolean | undefined => (scenario.has(bean) ? scenario.has(member) : undefined);
    const cases = casesOf(inspection, application, look, String) ?? [{ seen: true, when: "their conditions hold" }];
    const present = cases.find(({ seen }) => seen);
    if (present && !groups.get(present.when)?.push(member)) groups.set(present.when, [member]);
  }
  if (groups.size === 0) return [{ beans: [], why: `empty: there is no bean ${which}` }];
  return [...groups]
    .sort(([a], [b]) => Number(!!a) - Number(!!b))
    .map(([when, beans]) => ({ beans: beans.map(inspection.linkTo), why: `every bean ${which}`, when }));
}

export function injectionView(
  inspection: Inspection,
  application: Application,
  bean: Bean,
  injection: Injection,
  by: InjectionView["by"],
): InjectionView {
  const { name, kind, deferred, wanted, candidates, at } = injection;
  const isUntyped = wanted.kind === "primitive" && wanted.name === "any";
  const outcomes =
    kind === "value"
      ? [{ beans: [], why: injection.description! }]
      : kind === "many"
        ? collectionOutcomes(inspection, application, bean, injection)
        : outcomesOf(inspection, application, bean, candidates, (scenario) =>
            resultIn(application, scenario, bean, injection),
          );
  const type = isUntyped ? undefined : inspection.model.types.text(wanted) + (kind === "many" ? "[]" : "");
  return { name, by, type, deferred, outcomes, at: inspection.where(at) };
}

/** A bean's injections by how they are made. A value that is built from several stands for its parts. */
export function pointsOf(bean: Bean): [Injection, InjectionView["by"]][] {
  const points = (by: InjectionView["by"], injections: readonly Injection[]): [Injection, InjectionView["by"]][] =>
    withParts(injections).flatMap((injection) => (injection.parts?.length ? [] : [[injection, by]]));
  const properties = bean.properties.flatMap(({ values }) => values);
  return [...points("constructor", bean.args), ...points("property", properties), ...points("lookup", bean.lookups)];
}

const OTHER_NEEDS = {
  dependsOn: ["depends on", "it must be made first"],
  factory: ["made by", "it has the factory method"],
  call: ["calls", "its @Bean method is called"],
} as const;

export function injectionViews(inspection: Inspection, application: Application, bean: Bean): InjectionView[] {
  const named = (by: keyof typeof OTHER_NEEDS, { candidates, choice }: Resolved, deferred = false): InjectionView => {
    const [name, why] = OTHER_NEEDS[by];
    const outcomes = outcomesOf(inspection, application, bean, candidates, (scenario) => {
      const { chosen } = scenario.read(choice);
      return chosen ? { beans: [chosen], why } : { beans: [], why: "missing: no bean has the name" };
    });
    return { name, by, deferred, outcomes, at: inspection.where(bean.at) };
  };
  return [
    ...bean.needs.flatMap((need) => (need.by === "dependsOn" || need.by === "factory" ? named(need.by, need) : [])),
    ...pointsOf(bean).map(([injection, by]) => injectionView(inspection, application, bean, injection, by)),
    ...bean.calls.map((call) => named("call", call, !call.sure)),
  ];
}
