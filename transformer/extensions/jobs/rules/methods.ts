import type { Rule } from "../../../check/rule.js";
import type { AnnotationUse, Method, Parameter } from "../../../model/declarations.js";
import { ownDecorations, type Model } from "../../../model/model.js";
import type { TypeIndex } from "../../../model/type-index.js";
import { useOf, usesOf } from "../../../model/values.js";
import * as messages from "../messages.js";

type Fault = readonly [why: string, fix: string];

/** The container gives the first of `parameters` a value of one of Weftly's types, and the others nothing. */
function parameterFault(
  types: TypeIndex,
  [first, ...others]: readonly Parameter[],
  given: "Tick" | "Delivery",
): Fault | undefined {
  const fix = `Remove the parameter, or declare only a ${given} from "weftly/jobs" there.`;
  if (first && !(first.type.kind === "named" && first.type.key === `weftly#${given}`)) {
    return [
      `its parameter '${first.name}' is of the type ${types.text(first.type)}, but would be given a ${given}`,
      fix,
    ];
  }
  const unfilled = given === "Tick" && others.find(({ optional }) => !optional);
  return unfilled ? [`nothing would fill its parameter '${unfilled.name}'`, fix] : undefined;
}

function generatorFault({ result }: Method): Fault | undefined {
  return result.endsWith("generator")
    ? ["it is a generator, so a call does not run its body", "Make it a plain or async method."]
    : undefined;
}

function listenerFault({ decorators }: Model, method: Method, use: AnnotationUse): Fault | undefined {
  const other = usesOf(method, ...decorators.listeners).find((each) => each !== use);
  return other && [`it has a @${other.name} too, and a method is one listener`, "Give each its own method."];
}

function faultOf(model: Model, method: Method, use: AnnotationUse): Fault | undefined {
  const { types } = model;
  if (use.name === "Scheduled") return generatorFault(method) ?? parameterFault(types, method.parameters, "Tick");
  return (
    generatorFault(method) ??
    listenerFault(model, method, use) ??
    parameterFault(types, method.parameters.slice(1), "Delivery")
  );
}

/** The project's methods that have a decorator. */
export function methodsWith(model: Model, decorator: string): { method: Method; use: AnnotationUse; label: string }[] {
  const owners = new Set(ownDecorations(model, decorator).map(({ owner }) => model.types.get(owner)));
  return [...owners].flatMap((type) =>
    (type?.members?.methods ?? []).flatMap((method) => {
      const use = useOf(method, decorator);
      return use ? { method, use, label: `${type!.name}.${method.name}` } : [];
    }),
  );
}

/** A method that the container calls in the background must take what it will be given. */
export const jobMethods: Rule = (model) =>
  ["Scheduled", "DurableEventListener"].flatMap((decorator) =>
    methodsWith(model, decorator).flatMap(({ method, use, label }) => {
      const fault = !method.static && faultOf(model, method, use);
      if (!fault) return [];
      const [why, fix] = fault;
      return messages.unfitJobMethod({ at: use.at, decorator, method: label, why, fix });
    }),
  );
