// A wired bean as a definition for the container, joined with what the build found on its class.
import type { Definition, Dependency, Property, Table } from "../../core/table.js";
import { withCallback } from "../../features/bean-definition.js";
import { list, map, record, set } from "../../features/collections.js";
import { provider } from "../../features/provider.js";
import { constant } from "../../features/dependencies.js";
import * as internal from "../internal.js";
import { fail, placeText } from "../problem.js";
import { writeMaking, writeOverride, writeProperty, writeValue, type RowWriter } from "../rows.js";
import { isAutowired, type AutowiredValue, type Wired, type WiredBean } from "../wire/wired.js";
import type { Compiled, OfferedClasses } from "./offered.js";

const COLLECTIONS = { list, set, map, record };

/** Makes the calls that the build would print. */
function writerFor(classes: OfferedClasses): RowWriter<unknown> {
  return {
    exported: (name) => internal[name],
    call: (name, ...args) => (internal[name] as (...args: unknown[]) => unknown)(...args),
    constant,
    class: (key, at) =>
      classes.classOf(key) ??
      fail("unknown-class", at, `To make a ${key.replace(/.*#/, "")} from text, add it to the option 'classes'.`),
    record: Object.fromEntries,
  };
}

function byType(value: AutowiredValue): Dependency {
  const { type } = value;
  const wanted = value.kind === "by-type" ? { optional: true } : { name: value.name, optional: value.optional };
  const provided = /^weftly#Object(?:Provider|Factory)<(.*)>$/.exec(type.key)?.[1];
  if (provided) return provider({ ...wanted, type: provided });
  return "element" in type
    ? COLLECTIONS[type.kind]({ ...wanted, type: type.element.key })
    : { ...wanted, type: type.key };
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
  const { name, aliases, making, type, product, scope, proxy, lazy, primary, autowireCandidate, inner } = bean;
  const writer = writerFor(classes);
  const dependencyOf = (value: Wired): Dependency =>
    isAutowired(value) ? byType(value) : (writeValue(writer, value) as Dependency);
  const common = {
    ...{ name, aliases, scope, proxy, lazy, primary, autowireCandidate, inner, at: placeText(bean.at) },
    ...(writeMaking(writer, bean) as Partial<Definition>),
  };
  if (making.kind === "abstract") return common;
  if (making.kind === "value") return { ...common, types: classes.keysOf(type), args: [dependencyOf(making.value)] };

  const annotated = annotationsOf(bean, classes, table);
  const given = [
    ...bean.overrides.map((each) =>
      writer.call("overridingMethod", writeOverride(each, { ...dependencyOf(each.bean), optional: false })),
    ),
    ...bean.properties.map((each) => writeProperty(writer, each, dependencyOf(each.value))),
  ] as Property[];
  return {
    ...annotated,
    ...common,
    type: classes.classOf(type.key),
    types: classes.keysOf(type),
    uses: bean.uses,
    args: bean.args.map((arg) => {
      const own = arg.kind === "autowired" && making.kind === "new" ? annotated.args?.[arg.index] : undefined;
      return own ?? dependencyOf(arg);
    }),
    // What the file sets wins over an annotation on the same member.
    properties: [
      ...(annotated.properties ?? []).filter(({ member }) => !given.some((each) => each.member === member)),
      ...given,
    ],
    init: withCallback(annotated.init, bean.init),
    destroy: withCallback(annotated.destroy, bean.destroy),
    qualifiers: [...(annotated.qualifiers ?? []), ...bean.qualifiers],
    dependsOn: bean.dependsOn,
    product: product && { ...annotated.product, type: classes.classOf(product.key), types: classes.keysOf(product) },
  };
}
