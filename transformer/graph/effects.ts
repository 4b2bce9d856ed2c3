// What the uses of annotations did in the chains of all applications.
import type { AnnotationRead } from "../model/advice.js";
import type { Decoration } from "../model/model.js";
import type { TypeIndex } from "../model/type-index.js";
import type { TypeKey } from "../model/types.js";
import { productAnnotationsOf, weavesOf } from "./beans.js";
import type { Application, Step } from "./graph.js";

/** The annotations that brought a step about, and where each may stand. */
function causesOf(step: Step): readonly AnnotationRead[] {
  if (step.kind === "advice") return step.selectedBy;
  return step.use ? (["method", "class"] as const).map((on) => ({ key: step.use!.key, on })) : [];
}

/**
 * Gives the test of whether a use entered some chain. One that a nearer use of the same annotation stands in for, as an
 * override's does, counts too: the method has what it asks for.
 */
export function enteredChains(types: TypeIndex, applications: readonly Application[]): (use: Decoration) => boolean {
  const entered = new Set<string>();
  const idOf = (annotation: TypeKey, owner: TypeKey, member = ""): string => `${annotation} ${owner} ${member}`;
  for (const bean of applications.flatMap(({ beans }) => beans)) {
    const { origin } = bean;
    const isAnnotated = origin.kind === "method" && productAnnotationsOf(bean).length > 0;
    for (const { type, chains } of weavesOf(bean)) {
      for (const { method, declaring, steps, direct } of chains) {
        for (const { key, on } of (direct ?? steps).flatMap(causesOf)) {
          const holders = [
            ...types.ancestors(type),
            ...types.ancestors({ kind: "named", key: declaring.key, args: [] }),
          ];
          for (const holder of holders) entered.add(idOf(key, holder.key, on === "method" ? method.name : ""));
          if (isAnnotated && on === "class") entered.add(idOf(key, origin.declaring.key, `${origin.method.name}()`));
        }
      }
    }
  }
  return ({ use, owner, target, member }) =>
    entered.has(idOf(use.key, owner, target === "product" ? `${member}()` : member));
}
