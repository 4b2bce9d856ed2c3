// Which of the container's optional abilities an application needs. A bundler drops the others.
import { hasCustomScope, isCalled } from "../graph/beans.js";
import type { Bean, Feature } from "../graph/graph.js";
import type { ApplicationLinker } from "./linker.js";

const hasKey = (pattern: RegExp) => (bean: Bean) => [...bean.keys].some((key) => pattern.test(key));

const NEEDED_BY: Record<string, (bean: Bean) => boolean> = {
  weaving: (bean) => bean.weaves.length + bean.productWeaves.length + bean.introductions.length > 0,
  factoryBeans: (bean) => !!bean.product,
  prototypes: ({ scope }) => scope === "prototype",
  scopes: hasCustomScope,
  aware: hasKey(/^weftly#\w+Aware$/),
  postProcessors: hasKey(/^weftly#\w+PostProcessor$/),
  lifecycle: hasKey(/^weftly#(Lifecycle|SmartInitializingSingleton)$/),
  events: (bean) => bean.listeners.length > 0,
  multicaster: (bean) => isCalled(bean, "applicationEventMulticaster"),
  lifecycleProcessor: (bean) => isCalled(bean, "lifecycleProcessor"),
};

export function featuresOf(linker: ApplicationLinker): Feature[] {
  const { root } = linker.application;
  const addsListeners = linker.callsByName
    .get("addApplicationListener")
    ?.some((call) => (call.root ?? root.key) === root.key);
  const own = Object.entries(NEEDED_BY)
    .filter(([name, needs]) => linker.application.beans.some(needs) || (name === "events" && addsListeners))
    .map(([name]): Feature => ({ kind: "exported", name }));
  return [...own, ...linker.hooks.flatMap(({ features }) => features?.(linker) ?? [])];
}
