// A wired bean as a definition for the container. The build writes the same calls into its tables.
import { list, map, record, set } from "../../core/collections.js";
import type { Definition, Dependency, Property } from "../../core/table.js";
import { constant } from "../../features/dependencies.js";
import * as values from "../dependencies.js";
import type { TypeDescription } from "../descriptions.js";
import { placeText } from "../problem.js";
import type { Wired, WiredBean, WiredOverride, WiredProperty } from "../wire/wired.js";
import type { OfferedClasses } from "./offered.js";

const COLLECTIONS = { list, set, map, record };
const COMPOSED = { list: values.listOf, set: values.setOf, map: values.mapOf, record: values.recordOf };

function byType(type: TypeDescription, wanted: Dependency): Dependency {
  return "element" in type
    ? COLLECTIONS[type.kind]({ ...wanted, type: type.element.key })
    : { ...wanted, type: type.key };
}

function dependencyOf(wired: Wired, classes: OfferedClasses): Dependency {
  const inner = (part: Wired): Dependency => dependencyOf(part, classes);
  switch (wired.kind) {
    case "constant":
      return constant(wired.value);
    case "text":
      return (wired.open ? values.expanded : values.converted)(wired.text, wired.shape, placeText(wired.at));
    case "bean":
      return { bean: wired.name };
    case "parent-bean":
      return values.parentBean(wired.name, placeText(wired.at));
    case "open-bean":
      return (wired.nameOnly ? values.nameOfBean : values.beanNamedBy)(wired.text, placeText(wired.at));
    case "by-type":
      return byType(wired.type, { optional: true });
    case "autowired":
      return byType(wired.type, { name: wired.name, optional: wired.optional });
    case "list":
    case "set":
      return COMPOSED[wired.kind](wired.items.map(inner));
    case "map":
    case "record":
      return COMPOSED[wired.kind](wired.entries.map(([key, value]) => [inner(key), inner(value)]));
    case "class":
      return constant(classes.classOf(wired.key));
    case "path":
      return values.pathOf(inner(wired.from), wired.steps, placeText(wired.at));
  }
}

function propertyOf({ steps, value: wired, at }: WiredProperty, classes: OfferedClasses): Property {
  const value = dependencyOf(wired, classes);
  const step = steps.length === 1 ? steps[0]! : {};
  if ("member" in step) return { member: step.member as string, value };
  if ("call" in step && !("spread" in step)) return { member: step.call as string, args: [value] };
  return values.nested(steps, value, placeText(at));
}

function overrideOf({ kind, method, parameters, async, bean }: WiredOverride, classes: OfferedClasses): Property {
  const dependency = { ...dependencyOf(bean, classes), optional: false };
  return kind === "lookup"
    ? values.lookupMethod(method, dependency, async)
    : values.replacedMethod({ name: method, parameterNames: parameters }, dependency, async);
}

export function definitionOf(bean: WiredBean, classes: OfferedClasses): Definition {
  const { name, aliases, making, scope, lazy, primary, autowireCandidate, inner, dependsOn, product } = bean;
  const attributes = bean.meta.length > 0 ? Object.fromEntries(bean.meta) : undefined;
  const common = { name, aliases, scope, lazy, primary, autowireCandidate, inner, attributes, at: placeText(bean.at) };
  if (making.kind === "abstract") return { ...common, abstract: true };
  if (making.kind === "value")
    return { ...common, supplier: values.asGiven, args: [dependencyOf(making.value, classes)] };

  const facts = classes.facts(bean.type.key);
  const annotated = facts?.definition ?? {};
  const given = [
    ...bean.overrides.map((override) => overrideOf(override, classes)),
    ...bean.properties.map((property) => propertyOf(property, classes)),
  ];
  const callbacks = (known: readonly PropertyKey[] = [], named?: string): PropertyKey[] => [
    ...new Set(named ? [...known, named] : known),
  ];
  const { method, async } = making.kind === "new" ? { method: undefined, async: undefined } : making;
  const host = making.kind === "method" ? { bean: making.bean } : { type: classes.classOf(making.class) };
  return {
    ...annotated,
    ...common,
    type: classes.classOf(bean.type.key),
    types: facts?.fits,
    factory: method === undefined ? undefined : { ...host, method, async },
    args: bean.args.map((arg) => {
      const own = arg.kind === "autowired" && making.kind === "new" ? annotated.args?.[arg.index] : undefined;
      return own ?? dependencyOf(arg, classes);
    }),
    // What the file sets wins over an annotation on the same member.
    properties: [
      ...(annotated.properties ?? []).filter(({ member }) => !given.some((each) => each.member === member)),
      ...given,
    ],
    init: callbacks(annotated.init, bean.init),
    destroy: callbacks(annotated.destroy, bean.destroy),
    qualifiers: [...(annotated.qualifiers ?? []), ...bean.qualifiers],
    dependsOn,
    product: product && {
      ...annotated.product,
      type: classes.classOf(product.key),
      types: classes.facts(product.key)?.fits ?? [],
    },
  };
}
