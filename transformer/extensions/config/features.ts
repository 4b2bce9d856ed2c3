import { injectionsOf } from "../../graph/beans.js";
import type { Bean, Feature } from "../../graph/graph.js";
import type { ApplicationLinker } from "../../link/linker.js";
import { stringsOf } from "../../model/values.js";
import { classUses, propertySourcesOf } from "./property-sources.js";
import { convertedBy } from "./shapes.js";

const usesSettings = (bean: Bean): boolean =>
  !!bean.facts.settings ||
  bean.keys.has("weftly#Converter") ||
  injectionsOf(bean).some(({ supply }) => supply.kind === "setting");

/** What an application needs for its settings. One that has none gets nothing. */
export function settingsFeatures(linker: ApplicationLinker): Feature[] {
  const { types, application } = linker;
  const features: Feature[] = [];
  const sources = propertySourcesOf(linker);
  if (sources.length > 0) features.push({ kind: "property-sources", rootFile: application.root.at.file, sources });
  const required = application.beans.flatMap((bean) => {
    const keys = stringsOf(...classUses(types, bean, "RequiredProperties").flatMap(({ args }) => args));
    return keys.length > 0 ? [[bean.name, ...keys]] : [];
  });
  if (required.length > 0) features.push({ kind: "required-properties", required, converted: convertedBy(linker) });
  if (application.beans.some(usesSettings)) features.push({ kind: "exported", name: "settings" });
  return features;
}
