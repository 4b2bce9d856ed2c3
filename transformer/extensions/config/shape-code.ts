// Declared shapes, checked against an application's converters and written as code.
import * as messages from "./messages.js";
import { classCode, type Code } from "../../lower/code.js";
import type { Place } from "../../model/place.js";
import type { Bean } from "../../graph/graph.js";
import { classesOfShape, type DeclaredShape } from "../../model/settings.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { TypeKey } from "../../model/types.js";
import { lineageOf } from "../../link/injection/candidates.js";
import type { ApplicationLinker } from "../../link/linker.js";

/** The arguments with which a bean declares one of Weftly's types, if it does. */
export function declaredAs(types: TypeIndex, bean: Bean, key: TypeKey): readonly unknown[] | undefined {
  const type = bean.product ?? bean.type;
  if (type.kind !== "named" || !types.isSubtype(type.key, key)) return undefined;
  return types.ancestors(type).find((ancestor) => ancestor.key === key)?.args;
}

export const isDefaultBean = ({ origin }: Bean): boolean => origin.kind === "other" && origin.label === "default";

const converted = new WeakMap<object, Set<TypeKey> | "any">();

/** The classes that an application's beans convert. A `ConversionService` of its own may convert any. */
export function convertedBy({ types, application }: ApplicationLinker): Set<TypeKey> | "any" {
  if (!converted.has(application)) {
    const beans = lineageOf(application).flatMap(({ beans }) => beans);
    const hasService = beans.some(
      (bean) => !isDefaultBean(bean) && declaredAs(types, bean, "weftly#ConversionService"),
    );
    const targets = beans.flatMap((bean) => declaredAs(types, bean, "weftly#Converter") ?? []);
    converted.set(
      application,
      hasService ? "any" : new Set(targets.map((type) => (type as { key?: TypeKey }).key ?? "#")),
    );
  }
  return converted.get(application)!;
}

/** The classes that converters make, and whether that is all that they do. Nothing if the build cannot tell any. */
export function convertedCode(linker: ApplicationLinker): Code[] {
  const keys = convertedBy(linker);
  if (keys === "any" || keys.size === 0) return [];
  const classes = [...keys].filter((key) => !/^(url)?#/.test(key) && linker.types.get(key)?.source);
  return [classes.map((key) => classCode(key)), classes.length === keys.size];
}

function toCode(value: unknown, property?: string): Code {
  if (property === "type") return classCode(value as TypeKey);
  if (Array.isArray(value)) return value.map((item) => toCode(item));
  if (typeof value !== "object" || !value) return value as Code;
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, toCode(inner, name)]));
}

/** A shape for the table. It reports a type that cannot be bound, and then gives nothing. */
export function shapeCode(linker: ApplicationLinker, declared: DeclaredShape, name: string, at: Place): Code {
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
  return toCode(declared.shape);
}
