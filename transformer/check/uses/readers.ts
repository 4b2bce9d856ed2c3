// Who looks for each of the user's annotations.
import { stepsOf } from "../../graph/beans.js";
import type { Graph } from "../../graph/graph.js";
import type { Advice, AnnotationRead } from "../../model/advice.js";
import type { AnnotationUse } from "../../model/declarations.js";
import type { Model } from "../../model/model.js";
import { partsOf, stringsOf } from "../../model/values.js";

export interface Readers {
  /** The advice that has a designator for the annotation. */
  readonly advice: readonly (AnnotationRead & { readonly advice: Advice; readonly runs: boolean })[];
  /** A `@DeclareError` or `@DeclareWarning` names it. Those hold for every class, bean or not. */
  readonly inRule: boolean;
  /** A pattern names it, such as `(@Sensitive *)`, or a pointcut that only the running program applies. */
  readonly inPattern: boolean;
  /** Code names it as a value, as `getAnnotatedMethods(Get)` and a scan's filter do. */
  readonly isLookedUp: boolean;
}

/** Gives the function that finds an annotation's readers. */
export function readersIn({ calls, decorations, types }: Model, graph: Graph): (use: AnnotationUse) => Readers {
  const { beans } = graph;
  const advice = [...new Set(beans.flatMap(({ aspect }) => aspect?.advice ?? []))];
  const running = new Set(beans.flatMap(stepsOf).flatMap((step) => (step.kind === "advice" ? step.advice : [])));
  const ours = decorations.flatMap(({ use }) => (use.origin === "weftly" ? use : []));
  const textsOf = (uses: readonly AnnotationUse[]): string[] =>
    stringsOf(...uses.flatMap(({ args }) => args.flatMap(partsOf)));
  const known = new Map<string, Readers>();

  function find({ key, name }: AnnotationUse): Readers {
    const word = `(?<![\\w$])${name.replaceAll("$", "\\$")}(?![\\w$])`;
    const isIn = (pattern: string, texts: readonly string[]): boolean => {
      const expression = new RegExp(pattern);
      return texts.some((text) => expression.test(text));
    };
    const passed = stringsOf(...calls.flatMap(({ args }) => args.map(({ value }) => value)));
    const atRunTime =
      graph.advisesAtRunTime && (isIn(word, passed) || ours.some(({ name }) => name === "ImportResource"));
    const patterns = [...advice.map(({ expression }) => expression), ...textsOf(ours)];
    return {
      advice: advice.flatMap((each) =>
        each.reads.flatMap((read) => (read.key === key ? { ...read, advice: each, runs: running.has(each) } : [])),
      ),
      inRule: isIn(word, textsOf(ours.filter((use) => /^Declare(Error|Warning)$/.test(use.name)))),
      inPattern: atRunTime || isIn(`@(args\\([^)]*|\\([^)]*|[^\\s()]*)${word}`, patterns),
      isLookedUp: !!types.get(key)?.isLookedUp,
    };
  }

  return (use) => known.get(use.key) ?? known.set(use.key, find(use)).get(use.key)!;
}
