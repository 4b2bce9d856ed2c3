// Annotations that stand on a bean, but where or how no advice reads them.
import { chainsOf } from "../../graph/beans.js";
import { annotationLevel, repeatedAnnotation } from "../../messages/advice.js";
import type { Advice } from "../../model/advice.js";
import type { Value } from "../../model/declarations.js";
import type { Place } from "../../model/place.js";
import { partsOf, referencesOf, stringsOf } from "../../model/values.js";
import type { Rule } from "../rule.js";

/** Whether one of the texts names an annotation in a pattern, as in `execution(@Audited * *(..))` or `(@Sensitive *)`. */
export function isInPattern(name: string, texts: readonly string[]): boolean {
  const pattern = new RegExp(`@(\\([^)]*|[^\\s()]*)(?<![\\w$])${name.replaceAll("$", "\\$")}(?![\\w$])`);
  return texts.some((text) => pattern.test(text));
}

/** `@annotation` does not see a class's annotations, nor `@within` a method's. */
export const annotationLevels: Rule = ({ files, types }, { applications, testFiles, advisesAtRunTime }) => {
  // A proxy's pointcuts, and the users of a library, may read an annotation anywhere.
  if (advisesAtRunTime || applications.every(({ root }) => testFiles.has(root.at.file))) return [];
  const beans = applications.flatMap((application) => application.beans);
  const advice = beans.flatMap(({ aspect }) => aspect?.advice ?? []);
  if (advice.every(({ reads }) => reads.length === 0)) return [];
  const readersAmong = (list: Iterable<Advice>): Map<string, Place> =>
    new Map([...list].flatMap(({ reads, at }) => reads.map(({ key, on }) => [`${on} ${key}`, at] as const)));
  const steps = beans.flatMap(chainsOf).flatMap((chain) => chain.steps);
  // Advice that matches nothing has a warning of its own, which names this mistake among its near misses.
  const running = readersAmong(new Set(steps.flatMap((step) => (step.kind === "advice" ? step.advice : []))));
  const readers = readersAmong(advice);
  const decorations = files.flatMap((file) => file.decorations);
  const own = files.flatMap((file) => (file.library ? [] : file.decorations));
  return own.flatMap(({ use, target }) => {
    // An annotation that stands for others has an effect through those.
    if (use.origin !== "user" || types.get(use.key)?.annotations.length) return [];
    const on = target === "class" ? "class" : "method";
    const reader = running.get(`${on === "class" ? "method" : "class"} ${use.key}`);
    if (!reader || readers.has(`${on} ${use.key}`)) return [];
    // A scan's filter or a rule may read it too.
    const ours = decorations.filter((each) => each.use.origin === "weftly").map((each) => each.use);
    const valuesOf = (uses: typeof ours): Value[] => uses.flatMap(({ args }) => args.flatMap(partsOf));
    const rules = stringsOf(...valuesOf(ours.filter(({ name }) => name.startsWith("Declare"))));
    const texts = [...advice.map(({ expression }) => expression), ...stringsOf(...valuesOf(ours))];
    const isRead =
      referencesOf(...valuesOf(ours)).includes(use.key) ||
      rules.some((text) => text.includes(use.name)) ||
      isInPattern(use.name, texts);
    return isRead ? [] : annotationLevel({ at: use.at, name: use.name, on, advice: reader });
  });
};

export const repeatedAnnotations: Rule = ({ files, types }) =>
  files
    .flatMap(({ library, classes }) => (library ? [] : classes.flatMap((key) => types.get(key) ?? [])))
    .flatMap((type) => [type, ...(type.members?.methods ?? [])])
    .flatMap(({ annotations }) => {
      const written = annotations.filter(({ origin, via }) => origin === "user" && !via);
      return written.filter((use) => written.find(({ key }) => key === use.key) !== use);
    })
    .map(({ at, name }) => repeatedAnnotation({ at, name }));
