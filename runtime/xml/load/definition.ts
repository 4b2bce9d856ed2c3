// A wired bean as a definition for the container. The build writes the same calls into its tables.
import { list, map, record, set } from "../../features/collections.js";
import { provider } from "../../features/provider.js";
import type { Definition, Dependency, Property, Table, TypeKey } from "../../core/table.js";
import type { Shape } from "../../environment/shape.js";
import { constant } from "../../features/dependencies.js";
import * as values from "../dependencies.js";
import type { TypeDescription } from "../descriptions.js";
import { overridingMethod } from "../overrides.js";
import { fail, placeText } from "../problem.js";
import { withClasses } from "../wire/text.js";
import type { Wired, WiredBean, WiredOverride, WiredProperty } from "../wire/wired.js";
import type { Compiled, OfferedClasses } from "./offered.js";

const COLLECTIONS = { list, set, map, record };
const COMPOSED = { list: values.listOf, set: values.setOf, map: values.mapOf, record: values.recordOf };

function byType(type: TypeDescription, wanted: Dependency): Dependency {
  const provided = /^weftly#Object(?:Provider|Factory)<(.*)>$/.exec(type.key)?.[1];
  if (provided) return provider({ ...wanted, type: provided });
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
      return (wired.open ? values.expanded : values.converted)(
        wired.text,
        shapeOf(wired, classes),
        placeText(wired.at),
      );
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
  const replaced = kind === "replaced" ? parameters : undefined;
  return overridingMethod({ method, bean: { ...dependencyOf(bean, classes), optional: false }, async, replaced });
}

function shapeOf({ shape, at }: Wired & { kind: "text" }, classes: OfferedClasses): Shape {
  return withClasses(
    shape,
    (key, name) =>
      classes.classOf(key) ?? fail("unknown-class", at, `To make a ${name} from text, add it to the option 'classes'.`),
  );
}

/** The keys of a `util:` bean's type, as far as its items agree. */
function keysOfValue(value: Wired): TypeKey[] {
  const common = (items: readonly Wired[]): TypeKey => {
    const [only = "any", other] = new Set(items.map((item) => keysOfValue(item)[0]));
    return other ? "any" : only;
  };
  switch (value.kind) {
    case "constant":
      return [typeof value.value];
    case "text":
      return typeof value.shape === "string" ? [value.shape] : [];
    case "path":
      return [value.type.key];
    case "list":
      return [`${common(value.items)}[]`];
    case "set":
      return ["#Set", "#ReadonlySet"].map((name) => `${name}<${common(value.items)}>`);
    case "map":
    case "record": {
      const args = ([0, 1] as const).map((side) => common(value.entries.map((entry) => entry[side])));
      return (value.kind === "map" ? ["#Map", "#ReadonlyMap"] : ["#Record"]).map((name) => `${name}<${args}>`);
    }
    default:
      return [];
  }
}

/** What the class's annotations ask for, with the chains that the context's root has woven for it. */
function annotationsOf(
  { type, at, making }: WiredBean,
  classes: OfferedClasses,
  { templates }: Table,
): Partial<Definition> {
  const { key, needsWeaving, needsBuild, wants, template, ...compiled } =
    classes.compiled(type.key) ?? ({ key: type.key } as Compiled);
  const woven = templates?.find((each) => each.template === template);
  const unmet = needsBuild ?? (woven ? undefined : needsWeaving);
  if (unmet && (making.kind === "new" || !needsBuild)) {
    fail(
      "wrong-route",
      at,
      `The @${unmet} of ${type.text} needs the compiler, so it cannot work in a file that is read at run time.`,
      needsBuild
        ? "Name the file with @ImportResource."
        : "Name the file with @ImportResource, or read it into a new ApplicationContext(Root).",
    );
  }
  const product = compiled.product && { ...compiled.product, weave: woven?.product?.weave };
  return { ...compiled, weave: woven?.weave, product, when: undefined, maker: undefined };
}

export function definitionOf(bean: WiredBean, classes: OfferedClasses, table: Table): Definition {
  const { name, aliases, making, scope, lazy, primary, autowireCandidate, inner, dependsOn, product } = bean;
  const attributes = bean.meta.length > 0 ? Object.fromEntries(bean.meta) : undefined;
  const common = { name, aliases, scope, lazy, primary, autowireCandidate, inner, attributes, at: placeText(bean.at) };
  if (making.kind === "abstract") return { ...common, abstract: true };
  if (making.kind === "value")
    return {
      ...common,
      types: keysOfValue(making.value),
      supplier: values.asGiven,
      args: [dependencyOf(making.value, classes)],
    };

  const annotated = annotationsOf(bean, classes, table);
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
    types: classes.keysOf(bean.type),
    proxy: !inner && scope !== undefined && scope !== "prototype" && bean.type.kind !== "scalar",
    uses: bean.overrides.flatMap(({ kind, bean }) => (kind === "replaced" && bean.kind === "bean" ? bean.name : [])),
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
      types: classes.keysOf(product),
    },
  };
}
