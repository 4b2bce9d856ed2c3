import type { Bean, Injection } from "../../graph/graph.js";
import { option, useOf } from "../../model/values.js";

/** Whether all that a parameter can be given is a singleton whose life the container already looks after. */
const isManaged = ({ kind, deferred, candidates }: Injection): boolean =>
  kind === "one" &&
  !deferred &&
  candidates.every(({ scope, origin, product }) => scope === "singleton" && origin.kind !== "provided" && !product);

/** A `@Bean` method that returns its parameter gives a bean another name and type, but no second life. */
export function dropSecondLife(bean: Bean): void {
  const names = bean.origin.kind === "method" ? bean.origin.method.body?.passesOn : undefined;
  if (!names || !bean.args.filter(({ name }) => names.includes(name)).every(isManaged)) return;
  const [options] = useOf(bean, "Bean")!.args;
  if (option(options, "initMethod") || option(options, "destroyMethod")) return;
  Object.assign(bean, { properties: [], init: [], destroy: [], listeners: [], bare: true });
}
