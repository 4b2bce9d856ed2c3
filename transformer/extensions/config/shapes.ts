// Declared shapes, checked against an application's converters.
import type { Shape } from "../../../runtime/environment/shape.js";
import { visibleBeans } from "../../graph/applications.js";
import type { Bean } from "../../graph/graph.js";
import type { ApplicationLinker } from "../../link/linker.js";
import type { Place } from "../../model/place.js";
import { classesOfShape, type DeclaredShape } from "../../model/settings.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { TypeKey, TypeRef } from "../../model/types.js";
import * as messages from "./messages.js";

/** The arguments with which a bean declares one of Weftly's types, if it does. */
export function declaredAs(types: TypeIndex, bean: Bean, key: TypeKey): readonly TypeRef[] | undefined {
  const type = bean.product ?? bean.type;
  if (type.kind !== "named" || !types.isSubtype(type.key, key)) return undefined;
  return types.ancestors(type).find((ancestor) => ancestor.key === key)?.args;
}

/** The classes that an application's beans convert. A `ConversionService` of its own may convert any. */
export type Converted = ReadonlySet<TypeKey> | "any";

export function convertedBy({ types, application }: ApplicationLinker): Converted {
  const find = (beans: readonly Bean[]): Converted => {
    if (beans.some((bean) => !bean.facts.standard && declaredAs(types, bean, "weftly#ConversionService"))) return "any";
    const targets = beans.flatMap((bean) => declaredAs(types, bean, "weftly#Converter") ?? []);
    return new Set(targets.map((type) => (type.kind === "named" ? type.key : "#")));
  };
  return (application.facts.converted ??= find(visibleBeans(application)));
}

/** The shape, if this application can fill it. Otherwise that is reported, and there is none. */
export function bindableShape(
  linker: ApplicationLinker,
  declared: DeclaredShape,
  name: string,
  at: Place,
): Shape<TypeKey> | undefined {
  const { types, report } = linker;
  if (!declared.shape) {
    report(messages.unbindableType({ at, name: name + declared.problem.path, type: declared.problem.type }));
    return undefined;
  }
  const converters = convertedBy(linker);
  for (const { name: className, type, fields } of classesOfShape(declared.shape)) {
    if (!fields && converters !== "any" && !converters.has(type)) {
      const why = declared.opaque?.find(([key]) => key === type)?.[1];
      report(messages.unbindableType({ at, name: name + (why?.path ?? ""), type: why?.type ?? className, className }));
      return undefined;
    }
    if (!types.get(type)?.source) {
      report(messages.hiddenSettingsClass({ at, name, className }));
      return undefined;
    }
  }
  return declared.shape;
}
