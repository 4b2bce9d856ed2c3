// A wired bean as one of the application's beans, before anything is injected.
import { fail } from "../../../../runtime/xml/problem.js";
import { typesWantedBy } from "../../../../runtime/xml/wire/default-beans.js";
import type { WiredBean } from "../../../../runtime/xml/wire/wired.js";
import type { Bean, Condition } from "../../../graph/graph.js";
import { newBean } from "../../../link/beans/define.js";
import type { Linker } from "../../../link/linker.js";
import { useOf } from "../../../model/values.js";
import { beanFilesOf } from "../bean-files.js";
import { checked } from "./checked.js";

export function defineBean(linker: Linker, wired: WiredBean, conditions: readonly Condition[]): Bean {
  const { types, model } = linker;
  const { classes } = beanFilesOf(linker);
  const { name, at, making, inner, scope = "singleton", dependsOn } = wired;
  const type = classes.refOf(wired.type);
  const exact = making.kind === "new" && type.kind === "named" ? type : undefined;
  const declaration = exact && types.get(exact.key);
  const bringsMore = declaration && useOf(declaration, "Import", "ComponentScan", "ImportResource", "Application");
  if (bringsMore) {
    const problem = `A bean file cannot follow the @${bringsMore.name} of ${declaration.name}.`;
    checked(linker, at, () => fail("invalid", at, problem, "Add the class with @Import or a scan."));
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
    proxy: wired.proxy,
    lazy: wired.lazy || making.kind === "abstract",
    primary: wired.primary,
    autowireCandidate: wired.autowireCandidate,
    // The proof learns from this that the factory comes first.
    dependsOn: making.kind === "method" ? [...dependsOn, making.bean] : [...dependsOn],
    uses: [...wired.uses],
    conditions,
    init: callback(wired.init),
    destroy: callback(wired.destroy),
    abstract: making.kind === "abstract",
    inner,
    facts: { wired, asksFor: typesWantedBy(wired) },
  });
  return { ...bean, qualifiers: [...bean.qualifiers, ...wired.qualifiers] };
}
