// The classes that a reader is offered may become beans of the root that its context was made from.
import type { Bean } from "../../../graph/graph.js";
import { classBean } from "../../../link/beans/define.js";
import type { Linker } from "../../../link/linker.js";
import type { TypeDeclaration } from "../../../model/declarations.js";
import type { Call, Model } from "../../../model/model.js";
import { placeText } from "../../../model/place.js";
import { option, referencesOf } from "../../../model/values.js";
import { READER_CALLS } from "../bean-files.js";

export function offersClasses({ name, args }: Call): boolean {
  return args.length === 2 && READER_CALLS.includes(name);
}

/** Its name is not known, so it goes by its id. */
export function offeredBean(model: Model, call: Call, type: TypeDeclaration): Bean {
  const template = `${placeText(call.at)} ${type.name} ${referencesOf(option(call.args[1]!.value, "classes")).indexOf(type.key)}`;
  return { ...classBean(model, type, []), name: template, aliases: [], template };
}

/** As templates, they count in the proof as beans that may be there, and the root's aspects advise them. */
export function offeredTemplates({ model, types }: Linker, root: TypeDeclaration): Bean[] {
  return model.calls
    .filter((call) => offersClasses(call) && call.name !== "createXmlContext" && (call.root ?? root.key) === root.key)
    .flatMap((call) => {
      const when = { kind: "registered", label: "a bean file", at: call.at } as const;
      return referencesOf(option(call.args[1]!.value, "classes"))
        .flatMap((key) => types.get(key) ?? [])
        .map((type) => ({ ...offeredBean(model, call, type), conditions: [when] }));
    });
}
