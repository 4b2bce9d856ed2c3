// The build accounts for every use of a decorator: it defined a bean, entered a chain or is looked up, or it is reported.
import { mainRootOf } from "../../graph/applications.js";
import { idleInLibrary } from "../../messages/annotations.js";
import type { Finding } from "../../messages/finding.js";
import { wrapsMethods } from "../../model/decorators.js";
import type { Decoration } from "../../model/model.js";
import type { Place } from "../../model/place.js";
import { idleAnnotationOf } from "./annotations.js";
import { idleDecoratorOf } from "./decorators.js";
import type { Account, Idle } from "./verdict.js";

const idOf = ({ file, start }: Place): string => `${file}:${start}`;

/** A class that is no bean has one finding for each kind of decorator in it, and a lenient one only if it has no other. */
function withoutRepeats(all: readonly (readonly [Decoration, Idle])[]): Finding[] {
  const reported = new Set<string>();
  const strictFirst = all.toSorted(
    ([, a], [, b]) => Number(!!a.finding.lenient) - Number(!!b.finding.lenient) || (a.rank ?? 0) - (b.rank ?? 0),
  );
  return strictFirst.flatMap(([{ owner }, { finding, ofClass }]) => {
    if (!ofClass) return finding;
    if (reported.has(finding.lenient ? owner : `${owner} ${ofClass}`)) return [];
    reported.add(owner).add(`${owner} ${ofClass}`);
    return finding;
  });
}

/** A library cannot know its users' aspects, so the annotations on its beans are judged here, once each, at the root. */
function idleInLibraries(account: Account): Finding[] {
  const { model, graph, standing } = account;
  const root = mainRootOf(graph);
  const usesIn = (owner: string): Decoration[] => {
    const { annotations = [], members } = model.types.get(owner) ?? {};
    return [
      ...annotations.map((use): Decoration => ({ use, owner, target: "class" })),
      ...(members?.methods ?? []).flatMap(({ name, annotations }) =>
        annotations.map((use): Decoration => ({ use, owner, target: "method", member: name })),
      ),
    ];
  };
  const found = new Map<string, Finding>();
  for (const { library, classes } of root ? model.files : []) {
    for (const decoration of library ? classes.filter((key) => standing.held.has(key)).flatMap(usesIn) : []) {
      const { key, origin } = decoration.use;
      const idle = origin === "user" && !found.has(key) && idleAnnotationOf(account, decoration)?.finding;
      if (idle) found.set(key, idleInLibrary({ at: root!.at, library: library!, idle }));
    }
  }
  return [...found.values()];
}

/** `others` are the findings of the specific rules. Where one of those speaks of a use, it has the better words. */
export function idleUses(account: Account, others: readonly Finding[]): Finding[] {
  const { types, decorators, decorations } = account.model;
  const explained = new Set(others.flatMap(({ at, related }) => [at, ...related.map((each) => each.at)].map(idOf)));
  const verdicts = decorations.flatMap((decoration) => {
    const { use, owner } = decoration;
    const type = types.get(owner);
    const judge = use.origin === "user" || wrapsMethods(decorators, use) ? idleAnnotationOf : idleDecoratorOf;
    const idle = type && judge(account, decoration);
    if (!idle) return [];
    const isExplained = explained.has(idOf(use.at)) || (!!idle.ofClass && explained.has(idOf(type.at)));
    return idle.finding.lenient && isExplained ? [] : [[decoration, idle] as const];
  });
  const found = [...withoutRepeats(verdicts), ...idleInLibraries(account)];
  // An error leaves holes in the graph, such as the advice whose pointcut could not be read.
  return others.some(({ severity }) => severity === "error") ? found.filter(({ lenient }) => !lenient) : found;
}
