import type { Rule } from "../../../check/rule.js";
import type { Finding } from "../../../messages/finding.js";
import type { AnnotationUse, Method, Parameter, TypeDeclaration } from "../../../model/declarations.js";
import { methodAnnotation } from "../../../model/governing-annotations.js";
import type { Model } from "../../../model/model.js";
import { selfType, type TypeIndex } from "../../../model/type-index.js";
import { useOf, usesOf } from "../../../model/values.js";
import { canRunApart } from "../async.js";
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

function checkMethod(model: Model, type: TypeDeclaration, method: Method): Finding[] {
  const { types } = model;
  const report = (use: AnnotationUse, fault: Fault | undefined | false): Finding[] => {
    if (!fault) return [];
    const at = method.annotations.includes(use) ? use.at : method.at;
    const [why, fix] = fault;
    return [messages.unfitJobMethod({ at, decorator: use.name, method: `${type.name}.${method.name}`, why, fix })];
  };
  const async = methodAnnotation(types, selfType(type), method, "Async");
  const scheduled = useOf(method, "Scheduled");
  const durable = useOf(method, "DurableEventListener");
  const result: Fault = [
    `it returns ${types.text(method.returns)}, which its caller would need at once`,
    "Return a promise, or nothing.",
  ];
  return [
    ...(async ? report(async, !canRunApart(method) && result) : []),
    ...(scheduled ? report(scheduled, generatorFault(method) ?? parameterFault(types, method.parameters, "Tick")) : []),
    ...(durable
      ? report(
          durable,
          generatorFault(method) ??
            listenerFault(model, method, durable) ??
            parameterFault(types, method.parameters.slice(1), "Delivery"),
        )
      : []),
  ];
}

/** A method that runs in the background must take what it will be given, and return nothing that is needed at once. */
export const jobMethods: Rule = (model) => {
  const { files, types } = model;
  const isOurs = ({ origin, name }: AnnotationUse): boolean =>
    origin === "weftly" && /^(Async|Scheduled|DurableEventListener)$/.test(name);
  if (!files.some(({ library, decorations }) => library || decorations.some(({ use }) => isOurs(use)))) return [];
  return files
    .flatMap((file) => (file.library ? [] : file.classes.flatMap((key) => types.get(key) ?? [])))
    .flatMap((type) =>
      (type.members?.methods ?? []).flatMap((method) => (method.static ? [] : checkMethod(model, type, method))),
    );
};
