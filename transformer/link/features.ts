// Which of the container's optional abilities an application needs. A bundler drops the others.
import { runtime, type Code } from "../lower/code.js";
import type { Bean } from "../graph/graph.js";
import type { ApplicationLinker } from "./linker.js";
import { configuration } from "../extensions/config/features.js";
import { webFeature } from "../extensions/web/current-request.js";

/** Gives the features that an application needs of one part of Weftly. */
export type FeatureSource = (linker: ApplicationLinker) => Code[];

const hasKey = (pattern: RegExp) => (bean: Bean) => [...bean.keys].some((key) => pattern.test(key));

const NEEDED_BY: Record<string, (bean: Bean) => boolean> = {
  weaving: (bean) => bean.weaves.length + bean.productWeaves.length + bean.introductions.length > 0,
  factoryBeans: (bean) => !!bean.product,
  prototypes: ({ scope }) => scope === "prototype",
  scopes: ({ scope }) => scope !== "singleton" && scope !== "prototype",
  aware: hasKey(/^weftly#\w+Aware$/),
  postProcessors: hasKey(/^weftly#\w+PostProcessor$/),
  lifecycle: hasKey(/^weftly#(Lifecycle|SmartInitializingSingleton)$/),
  events: (bean) => bean.listeners.length > 0,
};

const container: FeatureSource = ({ application }) =>
  Object.entries(NEEDED_BY)
    .filter(([, needs]) => application.beans.some(needs))
    .map(([name]) => runtime(name));

/** A new source gets a line here. */
const FEATURE_SOURCES: readonly FeatureSource[] = [container, configuration, webFeature];

export function featuresOf(linker: ApplicationLinker): Code[] {
  return FEATURE_SOURCES.flatMap((source) => source(linker));
}
