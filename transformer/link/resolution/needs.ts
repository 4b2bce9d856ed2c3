// The edges of the graph that the container follows while it makes a bean.
import { beansNamed } from "../../graph/applications.js";
import { withParts } from "../../graph/beans.js";
import type { Bean, Injection, Need } from "../../graph/graph.js";
import { possibleTargetsOf } from "../../graph/targets.js";
import type { ApplicationLinker } from "../linker.js";
import { oneOf } from "./resolve.js";

function injected(by: Need["by"], injections: readonly Injection[]): Need[] {
  return withParts(injections)
    .filter(({ kind, deferred }) => kind !== "value" && !deferred)
    .map(({ name, at, kind, candidates, choice }) => ({ by, name, at, kind, candidates, choice }));
}

function needsOf(linker: ApplicationLinker, bean: Bean): Need[] {
  const { at, origin } = bean;
  const named = (by: Need["by"], name: string, candidates: readonly Bean[]): Need => ({
    by,
    name,
    at,
    ...oneOf(linker, candidates, name),
  });
  const owner = origin.kind === "method" ? origin.owner : undefined;
  // A prototype may be given its arguments by the call.
  const singletons = (beans: readonly Bean[]): Bean[] => beans.filter(({ scope }) => scope === "singleton");
  return [
    ...bean.dependsOn.map((name) => named("dependsOn", name, beansNamed(linker.application, name))),
    ...(owner ? [named("factory", owner.name, [owner])] : []),
    ...injected("constructor", bean.args),
    ...bean.calls.flatMap(({ name, sure, candidates }) => (sure ? named("call", name, singletons(candidates)) : [])),
    ...injected(
      "property",
      bean.properties.flatMap(({ values }) => values),
    ),
  ];
}

/** Sets each bean's `needs`, and the application's `users`. */
export function linkNeeds(linker: ApplicationLinker): void {
  const { beans, users } = linker.application;
  for (const bean of beans) {
    bean.needs = needsOf(linker, bean);
    for (const target of bean.template ? [] : bean.needs.flatMap(possibleTargetsOf)) {
      if (!users.get(target)?.push(bean)) users.set(target, [bean]);
    }
  }
}
