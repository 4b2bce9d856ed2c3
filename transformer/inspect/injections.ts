// What a bean is given, and why those beans won.
import { beansNamed, needsOf, resolve } from "../check/wiring/resolution.js";
import type { Subject } from "../check/wiring/subject.js";
import type { World } from "../graph/scenarios.js";
import type { Code, CodeObject } from "../lower/code.js";
import { withParts, type Bean, type Injection } from "../graph/graph.js";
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

function callOf(code: Code): { name: string; args: readonly Code[] } | undefined {
  const { callee, args } = (code ?? {}) as { callee?: { name: string }; args: readonly Code[] };
  return callee && { name: callee.name, args };
}

/** A `@Lazy` collection is deferred, and still a collection. */
function isCollection({ kind, code }: Injection): boolean {
  const call = callOf(code);
  return kind === "many" || (call?.name === "lazy" && /^(list|set|map|record)$/.test(callOf(call.args[0])?.name ?? ""));
}

/** The text of a setting or a bean file's value. */
export function writtenValueOf({ code }: Injection): string | undefined {
  const call = callOf(code);
  const [value] = call?.args ?? [];
  return call && (value === null || typeof value !== "object") ? JSON.stringify(value) : undefined;
}

function valueText(injection: Injection): string {
  const { wanted, code } = injection;
  const written = writtenValueOf(injection);
  if (callOf(code)?.name === "setting") return `the setting ${written}`;
  if (wanted.kind === "named" && wanted.key.startsWith("weftly#")) return "given by the container";
  return written ? `the value ${written}` : "a value, not a bean";
}

function resultIn(subject: Subject, world: World, bean: Bean, injection: Injection): Result {
  const { candidates, name, qualifier, optional, wanted } = injection;
  if (isCollection(injection)) {
    const rank = ({ order }: Bean): number => order ?? Number.MAX_VALUE;
    const beans = candidates.filter(world.has).sort((a, b) => rank(a) - rank(b));
    const which = qualifier === undefined ? "of the type" : `with the qualifier "${qualifier}"`;
    return { beans, why: beans.length > 0 ? `every bean ${which}` : `empty: there is no bean ${which}` };
  }
  const { chosen, by, tied } = resolve(subject, world, candidates, name);
  if (tied.length > 0) return { beans: [], why: `ambiguous: nothing chooses among ${namesOf(tied)}` };
  if (!chosen)
    return { beans: [], why: optional ? "nothing: it is optional, and no bean fits" : "missing: no bean fits" };
  if ((injection.code as CodeObject | undefined)?.bean) return { beans: [chosen], why: "asked for by name" };
  const fitting =
    injection.byName || wanted.kind === "primitive"
      ? candidates
      : subject.lineage.flatMap((each) => each.beansOfType(wanted));
  // Asking about a bean that the qualifier rules out would only multiply the worlds.
  const isThere = (each: Bean): boolean => !candidates.includes(each) || world.has(each);
  const rivals = fitting.filter((each) => each !== chosen && each !== bean && each.autowireCandidate && isThere(each));
  const reasons = {
    only:
      qualifier !== undefined
        ? `it has the name or qualifier "${qualifier}"`
        : rivals.length === 0
          ? "the only bean of the type"
          : rivals.every((rival) => subject.homeOf(rival) !== subject.homeOf(chosen))
            ? "a context's own beans come before its parent's"
            : "it is registered last under its name",
    qualifier: `it has the qualifier "${qualifier}"`,
    primary: "it is @Primary",
    fallback: "it alone is not a @Fallback",
    name: `it is named like '${name}'`,
  };
  const home = subject.homeOf(chosen).application;
  const why = [
    reasons[by!],
    rivals.length > 0 && `chosen over ${namesOf(rivals)}`,
    home !== subject.application && `from the parent ${home.root.name}`,
  ];
  return { beans: [chosen], why: why.filter(Boolean).join("; "), rivals: rivals.length };
}

function outcomesOf(
  inspection: Inspection,
  subject: Subject,
  bean: Bean,
  candidates: readonly Bean[],
  result: (world: World) => Result,
): OutcomeView[] {
  const look = (world: World): Result | undefined => (world.has(bean) ? result(world) : undefined);
  const keyOf = ({ beans, why }: Result): string => (beans[0] ? inspection.linkTo(beans[0]).id : why.split(":")[0]!);
  const cases = casesOf(inspection, subject, look, keyOf);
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
function collectionOutcomes(inspection: Inspection, subject: Subject, bean: Bean, injection: Injection): OutcomeView[] {
  const all = resultIn(subject, { has: () => true }, bean, injection);
  const groups = new Map<string | undefined, Bean[]>();
  for (const member of all.beans) {
    const look = (world: World): boolean | undefined => (world.has(bean) ? world.has(member) : undefined);
    const cases = casesOf(inspection, subject, look, String) ?? [{ seen: true, when: "their conditions hold" }];
    const present = cases.find(({ seen }) => seen);
    if (present && !groups.get(present.when)?.push(member)) groups.set(present.when, [member]);
  }
  if (groups.size === 0) return [{ beans: [], why: resultIn(subject, { has: () => false }, bean, injection).why }];
  return [...groups]
    .sort(([a], [b]) => Number(!!a) - Number(!!b))
    .map(([when, beans]) => ({ beans: beans.map(inspection.linkTo), why: all.why, when }));
}

export function injectionView(
  inspection: Inspection,
  subject: Subject,
  bean: Bean,
  injection: Injection,
  by: InjectionView["by"],
): InjectionView {
  const { name, kind, wanted, candidates, at } = injection;
  const isUntyped = wanted.kind === "primitive" && wanted.name === "any";
  const outcomes =
    kind === "other"
      ? [{ beans: [], why: valueText(injection) }]
      : isCollection(injection)
        ? collectionOutcomes(inspection, subject, bean, injection)
        : outcomesOf(inspection, subject, bean, candidates, (world) => resultIn(subject, world, bean, injection));
  const type = isUntyped ? undefined : subject.types.text(wanted) + (isCollection(injection) ? "[]" : "");
  return { name, by, type, deferred: kind === "deferred", outcomes, at: inspection.where(at) };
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

export function injectionViews(inspection: Inspection, subject: Subject, bean: Bean): InjectionView[] {
  const named = (by: keyof typeof OTHER_NEEDS, candidates: readonly Bean[], deferred = false): InjectionView => {
    const [name, why] = OTHER_NEEDS[by];
    const outcomes = outcomesOf(inspection, subject, bean, candidates, (world) => {
      const { chosen } = resolve(subject, world, candidates);
      return chosen ? { beans: [chosen], why } : { beans: [], why: "missing: no bean has the name" };
    });
    return { name, by, deferred, outcomes, at: inspection.where(bean.at) };
  };
  return [
    ...needsOf(subject, bean).flatMap(({ by, candidates }) =>
      by === "dependsOn" || by === "factory" ? named(by, candidates) : [],
    ),
    ...pointsOf(bean).map(([injection, by]) => injectionView(inspection, subject, bean, injection, by)),
    ...(bean.calls ?? []).map(({ name, sure }) => named("call", beansNamed(subject, name), !sure)),
  ];
}
