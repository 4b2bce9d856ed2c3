// The one place where the build chooses among candidates. It calls the function that the container calls.
import { choose, type Request } from "../../../runtime/core/choose.js";
import { lineageOf } from "../../graph/applications.js";
import { isCalled } from "../../graph/beans.js";
import { always } from "../../graph/decision.js";
import type { Application, Bean, Choice, Resolved } from "../../graph/graph.js";
import { placeText } from "../../model/place.js";
import type { TypeRef } from "../../model/types.js";
import { fitsOnlyAsGeneric } from "../beans/bean-index.js";
import type { ApplicationLinker } from "../linker.js";
import { decide } from "./decide.js";

const NO_CHOICE = always<Choice>({ tied: [] });

/** A request that no bean meets, as it is for a value of another kind. */
export const NOT_A_BEAN: Resolved = { kind: "value", candidates: [], choice: NO_CHOICE };

/** A context's own beans come before its parent's. */
function choiceAmong(
  application: Application,
  candidates: readonly Bean[],
  request: Request<Bean>,
  has: (bean: Bean) => boolean,
): Choice {
  for (const { root } of lineageOf(application)) {
    const present = candidates.filter((bean) => bean.root === root.key && has(bean));
    // Beans that share a name are one bean at run time, or a fault that a check reports.
    const distinct = present.length > 1 ? [...new Map(present.map((bean) => [bean.name, bean])).values()] : present;
    if (distinct.length > 0) return { tied: [], ...choose(distinct, request) };
  }
  return { tied: [] };
}

/** A request for one of the candidates. `name` is that of the parameter or field, which settles a tie. */
export function oneOf(
  { types, application, choices }: ApplicationLinker,
  candidates: readonly Bean[],
  name?: string,
  wanted?: TypeRef,
): Resolved {
  const isGeneric = (bean: Bean): boolean => !!wanted && fitsOnlyAsGeneric(types, bean, wanted);
  const request = { name, isGeneric };
  if (candidates.every(({ presence }) => presence.kind === "value")) {
    const isPresent = ({ presence }: Bean): boolean => presence.kind === "value" && presence.value;
    return { kind: "one", candidates, choice: always(choiceAmong(application, candidates, request, isPresent)) };
  }
  const isNamed = candidates.some((bean) => isCalled(bean, name!));
  const id = [
    isNamed && name,
    ...candidates.map((bean) => `${bean.root} ${bean.name} ${placeText(bean.at)} ${isGeneric(bean)}`),
  ].join("\n");
  if (!choices.has(id))
    choices.set(
      id,
      decide(application, ({ has }) => choiceAmong(application, candidates, request, has)),
    );
  return { kind: "one", candidates, choice: choices.get(id)! };
}

/** A request for every candidate that exists. */
export function allOf(candidates: readonly Bean[]): Resolved {
  return { kind: "many", candidates, choice: NO_CHOICE };
}
