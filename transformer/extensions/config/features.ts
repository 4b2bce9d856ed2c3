import { call, runtime, type Code } from "../../lower/code.js";
import { injectionsOf, type Bean } from "../../graph/graph.js";
import { stringsOf } from "../../model/values.js";
import type { FeatureSource } from "../../link/features.js";
import { classUses, propertySourcesFeature, warnOfUnreadFiles } from "./property-sources.js";
import { linkSettingsBeans } from "./settings-beans.js";
import { convertedCode } from "./shape-code.js";

const isSetting = (code: Code): boolean =>
  (code as { callee?: { name?: string } } | undefined)?.callee?.name === "setting";

const usesSettings = (bean: Bean): boolean =>
  !!bean.extra["settings"] ||
  bean.keys.has("weftly#Converter") ||
  injectionsOf(bean).some(({ code }) => isSetting(code));

/** What an application needs for its settings. One that has none gets nothing. */
export const configuration: FeatureSource = (linker) => {
  const { types, application } = linker;
  linkSettingsBeans(linker, application.beans);
  const required = application.beans.flatMap((bean) => {
    const keys = stringsOf(...classUses(types, bean, "RequiredProperties").flatMap(({ args }) => args));
    return keys.length > 0 ? [[bean.name, ...keys]] : [];
  });
  const hasSettings = application.beans.some(usesSettings);
  if (hasSettings) warnOfUnreadFiles(linker);
  return [
    ...propertySourcesFeature(linker),
    ...(required.length > 0 ? [call("requiredProperties", required, ...convertedCode(linker))] : []),
    ...(hasSettings ? [runtime("settings")] : []),
  ];
};
