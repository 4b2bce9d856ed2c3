// A wired bean as one of the application's beans, before anything is injected.
import { isDeepStrictEqual } from "node:util";
import { fail } from "../../../../runtime/xml/problem.js";
import { typesWantedBy } from "../../../../runtime/xml/wire/default-beans.js";
import type { Wired, WiredBean } from "../../../../runtime/xml/wire/wired.js";
import type { Bean, Condition } from "../../../graph/graph.js";
import { newBean } from "../../../link/beans/define.js";
import type { Linker } from "../../../link/linker.js";
import type { TypeRef } from "../../../model/types.js";
import { useOf } from "../../../model/values.js";
import { beanFilesOf } from "../bean-files.js";
import { checked } from "./checked.js";

const ANY: TypeRef = { kind: "primitive", name: "any" };
const STRING: TypeRef = { kind: "primitive", name: "string" };

/** The type of a `util:` bean, as far as its items agree. */
function typeOfValue(linker: Linker, value: Wired): TypeRef {
  const common = (values: readonly Wired[]): TypeRef => {
    const found = values.map((each) => typeOfValue(linker, each));
    return found.length > 0 && found.every((type) => isDeepStrictEqual(type, found[0])) ? found[0]! : ANY;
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
      return beanFilesOf(linker).classes.refOf(value.type);
    default:
      return ANY;
  }
}

export function defineBean(linker: Linker, wired: WiredBean, conditions: readonly Condition[]): Bean {
  const { types, model } = linker;
  const { classes } = beanFilesOf(linker);
  const { name, at, making, inner, scope = "singleton", dependsOn } = wired;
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
  const bean = newBean(model, {
    name,
    aliases: [...wired.aliases],
    origin: { kind: "other", description: "from a bean file" },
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
    abstract: making.kind === "abstract",
    inner,
    facts: { wired, asksFor: typesWantedBy(wired) },
  });
  return { ...bean, qualifiers: [...bean.qualifiers, ...wired.qualifiers] };
}
