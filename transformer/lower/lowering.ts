import type { Model } from "../model/model.js";
import type { Code } from "./code.js";
import { CONTAINER_LOWERINGS, guardsCode } from "./container-code.js";
import type { Lowering, Lowerings } from "./lowerings.js";

type Role = "steps" | "supplies" | "assignments" | "features" | "arguments";
type Writer = (node: { readonly kind: string }, lower: Lowering) => Code;

/** Joins the container's table of lowerings with the extensions'. */
export function loweringOf(model: Model, added: readonly Lowerings[]): Lowering {
  const all = [CONTAINER_LOWERINGS, ...added];
  const writerOf = (role: Role): ((node: { readonly kind: string }) => Code) => {
    const writers = new Map(all.flatMap((each) => Object.entries(each[role] ?? {}) as [string, Writer][]));
    return (node) => {
      const write = writers.get(node.kind);
      if (!write) throw new Error(`No extension has '${node.kind}' in its lower.${role}.`);
      return write(node, lower);
    };
  };
  const lower: Lowering = {
    model,
    step: writerOf("steps"),
    supply: writerOf("supplies"),
    assignment: writerOf("assignments"),
    feature: writerOf("features"),
    argument: writerOf("arguments"),
    guards: guardsCode,
    row: (bean) => Object.assign({}, ...added.map(({ row }) => row?.(bean, lower))),
    listener: (each) => Object.assign({}, ...added.map(({ listener }) => listener?.(each, lower))),
    statics: (graph) => added.flatMap(({ statics }) => statics?.(graph, lower) ?? []),
  };
  return lower;
}
