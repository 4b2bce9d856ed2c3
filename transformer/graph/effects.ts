// What the uses of annotations did in the chains of all applications.
import type { AnnotationRead } from "../model/advice.js";
import type { AnnotationUse } from "../model/declarations.js";
import type { Decoration } from "../model/model.js";
import { placeText } from "../model/place.js";
import type { TypeIndex } from "../model/type-index.js";
import { typeNamed, type TypeKey } from "../model/types.js";
import { productAnnotationsOf, weavesOf } from "./beans.js";
import type { Bean, Graph, Step } from "./graph.js";

/** The annotations that brought a step about, and where each may stand. */
function causesOf(step: Step): readonly AnnotationRead[] {
  if (step.kind === "advice") return step.selectedBy;
  return step.use ? (["method", "class"] as const).map((on) => ({ key: step.use!.key, on })) : [];
}

/** The uses that extensions acted on apart from any chain: those that their facts about a bean hold as `use`. */
function usesInFacts({ facts }: Bean): AnnotationUse[] {
  return Object.values(facts)
    .flat()
    .flatMap((fact) => (fact as { use?: AnnotationUse } | undefined)?.use ?? []);
}

/**
 * Gives the test of whether a use entered some chain. One that a nearer use of the same annotation stands in for, as an
 * override's does, counts too: the method has what it asks for.
 */
export function enteredChains(types: TypeIndex, { beans }: Graph): (use: Decoration) => boolean {
  const entered = new Set<string>();
  const idOf = (annotation: TypeKey, owner: TypeKey, member = ""): string => `${annotation} ${owner} ${member}`;
  for (const bean of beans) {
    const { origin } = bean;
    for (const { key, at } of usesInFacts(bean)) entered.add(`${key} ${placeText(at)}`);
    const isAnnotated = origin.kind === "method" && productAnnotationsOf(bean).length > 0;
    for (const { type, chains } of weavesOf(bean)) {
      for (const { method, declaring, steps, direct } of chains) {
        for (const { key, on } of (direct ?? steps).flatMap(causesOf)) {
          const holders = [...types.ancestors(type), ...types.ancestors(typeNamed(declaring.key))];
          for (const holder of holders) entered.add(idOf(key, holder.key, on === "method" ? method.name : ""));
          if (isAnnotated && on === "class") entered.add(idOf(key, origin.declaring.key, `${origin.method.name}()`));
        }
      }
    }
  }
  return ({ use, owner, target, member }) =>
    entered.has(`${use.key} ${placeText(use.at)}`) ||
    entered.has(idOf(use.key, owner, target === "product" ? `${member}()` : member));
}
