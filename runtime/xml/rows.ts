// What a wired bean comes to in a table. The build and the readers both use this: one prints the calls, one makes them.
import type { TypeKey } from "../core/table.js";
import type * as Internal from "./internal.js";
import { placeText, type BeanFilePlace } from "./problem.js";
import { withClasses } from "./wire/text.js";
import type { GivenValue, WiredBean, WiredOverride, WiredProperty } from "./wire/wired.js";

/** An export of `weftly/xml/internal`. */
export type Export = keyof typeof Internal;

/** `Out` is code in the build, and the value of that code at run time. Plain data stands for itself in both. */
export interface RowWriter<Out> {
  exported(name: Export): Out;
  call(name: Export, ...args: unknown[]): Out;
  constant(value: unknown): Out;
  /** `usedAt` is given for a class that only a type leads to, which a program may not have offered. */
  class(key: TypeKey, usedAt?: BeanFilePlace): Out;
  /** An object whose keys come from the user. */
  record(entries: readonly (readonly [string, string])[]): Out;
}

/** A `Dependency`. */
export function writeValue<Out>(writer: RowWriter<Out>, value: GivenValue): Out {
  const write = (part: GivenValue): Out => writeValue(writer, part);
  switch (value.kind) {
    case "constant":
      return writer.constant(value.value);
    case "class":
      return writer.constant(writer.class(value.key));
    case "text": {
      const shape = withClasses(value.shape, (key) => writer.class(key, value.at));
      return writer.call(value.open ? "expanded" : "converted", value.text, shape, placeText(value.at));
    }
    case "bean":
      return { bean: value.name } as Out;
    case "parent-bean":
      return writer.call("parentBean", value.name, placeText(value.at));
    case "open-bean": {
      const { text, nameOnly, type, at } = value;
      const wanted = type.kind === "object" && !type.nameless ? type.key : undefined;
      return writer.call(nameOnly ? "nameOfBean" : "beanNamedBy", text, placeText(at), wanted);
    }
    case "list":
    case "set":
      return writer.call(`${value.kind}Of`, value.items.map(write));
    case "map":
    case "record":
      return writer.call(
        `${value.kind}Of`,
        value.entries.map((entry) => entry.map(write)),
      );
    case "path":
      return writer.call("pathOf", write(value.from), value.steps, placeText(value.at));
  }
}

/** The `Property` that gives `property` the dependency `value`. */
export function writeProperty<Out>(writer: RowWriter<Out>, { steps, at }: WiredProperty, value: Out): Out {
  const step = steps.length === 1 ? steps[0]! : {};
  if ("member" in step) return { member: step.member, value } as Out;
  if ("call" in step && !("spread" in step)) return { member: step.call, args: [value] } as Out;
  return writer.call("nested", steps, value, placeText(at));
}

/** The `Override` that takes its result, or its replacer, from the dependency `bean`. */
export function writeOverride<Out>({ kind, method, async, parameters }: WiredOverride, bean: Out): Out {
  return { method, bean, async: async || undefined, replaced: kind === "replaced" ? parameters : undefined } as Out;
}

/** The parts of a `Definition` that say how the bean is made, and its `<meta>` entries. */
export function writeMaking<Out>(writer: RowWriter<Out>, { making, meta }: WiredBean): Out {
  const attributes = meta.length > 0 ? writer.record(meta) : undefined;
  switch (making.kind) {
    case "abstract":
      return { abstract: true, attributes } as Out;
    case "value":
      return { supplier: writer.exported("asGiven"), attributes } as Out;
    case "new":
      return { type: writer.class(making.class), attributes } as Out;
    default: {
      const host = making.kind === "static" ? { type: writer.class(making.class) } : { bean: making.bean };
      return { factory: { ...host, method: making.method, async: making.async || undefined }, attributes } as Out;
    }
  }
}
