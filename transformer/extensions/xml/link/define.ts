// A wired bean as one of the application's beans, before anything is injected.
import { fail } from "../../../../runtime/xml/problem.js";
import type { Wired, WiredBean } from "../../../../runtime/xml/wire/wired.js";
import { classCode, entriesCode, type CodeObject } from "../../../lower/code.js";
import type { Bean, Condition } from "../../../graph/graph.js";
import type { TypeRef } from "../../../model/types.js";
import { useOf } from "../../../model/values.js";
import { newBean } from "../../../link/beans/define.js";
import type { Linker } from "../../../link/linker.js";
import { checked, xml } from "./codes.js";

const ANY: TypeRef = { kind: "primitive", name: "any" };
const STRING: TypeRef = { kind: "primitive", name: "string" };

/** The type of a `util:` bean, as far as its items agree. */
function typeOfValue(linker: Linker, value: Wired): TypeRef {
  const common = (values: readonly Wired[]): TypeRef => {
    const found = values.map((each) => typeOfValue(linker, each));
    return found.length > 0 && new Set(found.map((type) => JSON.stringify(type))).size === 1 ? found[0]! : ANY;
  };
  switch (value.kind) {
    case "constant":
      return value.value === null ? ANY : { kind: "primitive", name: typeof value.value as "string" };
    case "text":
      return /^(string|number|boolean|bigint)$/.test(String(value.shape))
        ? { kind: "primitive", name: value.shape as "string" }
        : ANY;
    case "list":
      return { kind: "array", element: common(value.items) };
    case "set":
      return { kind: "named", key: "#Set", args: [common(value.items)] };
    case "map":
    case "record": {
      const keys = value.kind === "map" ? common(value.entries.map(([key]) => key)) : STRING;
      return {
        kind: "named",
        key: value.kind === "map" ? "#Map" : "#Record",
        args: [keys, common(value.entries.map(([, item]) => item))],
      };
    }
    case "path":
      return linker.model.beanFiles.classes.refOf(value.type);
    default:
      return ANY;
  }
}

function makingCode({ making }: WiredBean): CodeObject {
  switch (making.kind) {
    case "abstract":
      return { abstract: true };
    case "value":
      return { supplier: xml("asGiven") };
    case "new":
      return { type: classCode(making.class) };
    case "static":
      return { factory: { type: classCode(making.class), method: making.method, async: making.async || undefined } };
    case "method":
      return { factory: { bean: making.bean, method: making.method, async: making.async || undefined } };
  }
}

export function defineBean(linker: Linker, wired: WiredBean, conditions: readonly Condition[]): Bean {
  const { types, model } = linker;
  const { classes } = model.beanFiles;
  const { name, at, making, inner, scope = "singleton", dependsOn, meta } = wired;
  const type = making.kind === "value" ? typeOfValue(linker, making.value) : classes.refOf(wired.type);
  const exact = making.kind === "new" && type.kind === "named" ? type : undefined;
  const declaration = exact && types.get(exact.key);
  const bringsMore = declaration && useOf(declaration, "Import", "ComponentScan", "ImportResource", "Application");
  if (bringsMore) {
    checked(linker, at, () =>
      fail(
        "invalid",
        at,
        `A bean file cannot follow the @${bringsMore.name} of ${declaration.name}.`,
        "Add the class with @Import or a scan.",
      ),
    );
  }
  const callback = (method: string | undefined): Bean["init"] =>
    method === undefined ? [] : [{ name: method, owner: "" }];
  const bean = newBean(types, {
    name,
    aliases: [...wired.aliases],
    origin: { kind: "other", label: "a bean file" },
    at,
    type,
    exact,
    product: wired.product && classes.refOf(wired.product),
    annotations: declaration?.annotations ?? [],
    scope,
    proxy: !inner && scope !== "singleton" && scope !== "prototype" && type.kind !== "primitive",
    lazy: wired.lazy || making.kind === "abstract",
    primary: wired.primary,
    autowireCandidate: wired.autowireCandidate,
    // The proof learns from this that the factory comes first.
    dependsOn: making.kind === "method" ? [...dependsOn, making.bean] : [...dependsOn],
    uses: wired.overrides.flatMap(({ kind, bean }) => (kind === "replaced" && bean.kind === "bean" ? bean.name : [])),
    conditions,
    init: callback(wired.init),
    destroy: callback(wired.destroy),
    extra: {
      ...makingCode(wired),
      dependsOn: dependsOn.length > 0 ? dependsOn : undefined,
      inner: inner || undefined,
      attributes: meta.length > 0 ? entriesCode(meta) : undefined,
    },
  });
  return { ...bean, qualifiers: [...bean.qualifiers, ...wired.qualifiers] };
}
