import type { Condition } from "../../graph/graph.js";
import type { AnnotationUse } from "../../model/declarations.js";
import type { TypeIndex } from "../../model/type-index.js";
import { typeNamed, type TypeRef } from "../../model/types.js";
import { constantOf, option, referencesOf, stringOf, stringsOf } from "../../model/values.js";

function propertyCondition({ args: [argument], at }: AnnotationUse, property: string): Condition {
  const prefix = stringOf(option(argument, "prefix"))?.replace(/\.$/, "");
  const name = [prefix, property].filter(Boolean).join(".");
  const havingValue = constantOf(option(argument, "havingValue"))?.toString();
  const matchIfMissing = constantOf(option(argument, "matchIfMissing")) === true;
  return { kind: "property", name, havingValue, matchIfMissing, at };
}

function missingBeanCondition({ args: [argument], at }: AnnotationUse, own: TypeRef, shared?: string): Condition {
  const name = stringOf(option(argument, "name"));
  const [key] = referencesOf(option(argument, "type"));
  const type: TypeRef | undefined = key ? typeNamed(key) : name ? undefined : own;
  return { kind: "missing-bean", type, name, shared, at };
}

function onBeanCondition(index: TypeIndex, { args: [argument], at }: AnnotationUse): Condition {
  const names = stringsOf(option(argument, "name"));
  const keys = referencesOf(option(argument, "type"));
  const wanted = [...keys.map((key) => index.get(key)?.name ?? key), ...names.map((name) => JSON.stringify(name))];
  return { kind: "on-bean", label: `@ConditionalOnBean(${wanted.join(", ")})`, types: keys.map(typeNamed), names, at };
}

/** The conditions that annotations put on a bean of type `own`. For a class, `holder` is its key. */
export function conditionsOf(
  types: TypeIndex,
  annotations: readonly AnnotationUse[],
  own: TypeRef,
  holder?: string,
): Condition[] {
  return annotations.flatMap((use): Condition[] => {
    const { at } = use;
    switch (use.key) {
      case "weftly#Profile":
        return [{ kind: "profile", expressions: stringsOf(...use.args), at }];
      case "weftly#Conditional":
        return referencesOf(...use.args).map((key) => {
          return { kind: "custom", label: `@Conditional(${types.get(key)?.name ?? key})`, class: key, at };
        });
      case "weftly#ConditionalOnProperty":
        return stringsOf(option(use.args[0], "name") ?? use.args[0]).map((name) => propertyCondition(use, name));
      case "weftly#ConditionalOnMissingBean":
        return [missingBeanCondition(use, own, holder)];
      case "weftly#ConditionalOnBean":
        return [onBeanCondition(types, use)];
      default:
        return [];
    }
  });
}

/** The conditions of a class that is reached in several ways: any one of them will do. */
export function eitherOf(ways: readonly (readonly Condition[])[]): readonly Condition[] {
  if (ways.length === 1 || ways.some((way) => way.length === 0)) return ways.length === 1 ? ways[0]! : [];
  return [{ kind: "any", options: ways, at: ways[0]![0]!.at }];
}
