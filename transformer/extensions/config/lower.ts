import path from "node:path";
import type { Shape } from "../../../runtime/environment/shape.js";
import type { BeanFacts } from "../../graph/graph.js";
import { call, classCode, moduleLocation, runtime, some, type Code, type CodeObject } from "../../lower/code.js";
import type { Lowering, Lowerings } from "../../lower/lowerings.js";
import type { Model } from "../../model/model.js";
import { placeText } from "../../model/place.js";
import type { TypeKey } from "../../model/types.js";
import { CONVERSION, MESSAGES, RESOURCES } from "./default-beans.js";
import type { PropertyFiles } from "./property-sources.js";
import type { BoundField } from "./settings-beans.js";
import type { Converted } from "./shapes.js";

const internal = (name: string): Code => runtime(name, "weftly/config/internal");

/** A `RootLocation`, from which the running program finds `classpath:`. Only for code that goes into `rootFile`. */
export function rootLocationCode(model: Model, rootFile: string): Code {
  const absolute = (folder: string): string => path.resolve(model.folder, folder);
  const relative = (from: string, to: string): string =>
    path.relative(absolute(from), absolute(to)).replaceAll("\\", "/") || ".";
  const file = relative(model.sourceRoot, rootFile);
  const emittedTo = model.outDir === undefined ? rootFile : path.join(model.outDir, file);
  return {
    module: moduleLocation(!!model.files.find((each) => each.path === rootFile)?.commonJs),
    file,
    sourceRoot: model.sourceRoot || ".",
    fromOutput: relative(path.dirname(emittedTo), model.sourceRoot),
  };
}

/** A shape as it is, with each class in place of its key. */
function shapeCode(shape: Shape<TypeKey>): Code {
  const partCode = (part: unknown, property?: string): Code => {
    if (property === "type") return classCode(part as TypeKey);
    if (Array.isArray(part)) return part.map((item) => partCode(item));
    if (typeof part !== "object" || !part) return part as Code;
    return Object.fromEntries(Object.entries(part).map(([name, inner]) => [name, partCode(inner, name)]));
  };
  return partCode(shape);
}

const fieldCode = (field: BoundField): Code => ({ ...field, shape: shapeCode(field.shape) });

/** The classes that converters make, and whether that is all that they do. Nothing if the build cannot tell any. */
function convertedCode({ types }: Model, converted: Converted): Code[] {
  if (converted === "any" || converted.size === 0) return [];
  const classes = [...converted].filter((key) => !/^(url)?#/.test(key) && types.get(key)?.source);
  return [classes.map(classCode), classes.length === converted.size];
}

function propertyFilesCode({ conditions, at, ...source }: PropertyFiles, lower: Lowering): Code {
  return { ...source, locations: some(source.locations), when: some(lower.guards(conditions)), at: placeText(at) };
}

function standardBeanCode(model: Model, { type, rootFile }: BeanFacts["standard"]): CodeObject {
  if (type === CONVERSION) return { type: runtime("ConversionService") };
  const environment = { type: "weftly#Environment" };
  if (type === MESSAGES) {
    const args = [environment, { type: RESOURCES }, internal("parentMessages")];
    return { supplier: { get: internal("createMessageSource") }, args };
  }
  const args = [environment, call("constant", rootLocationCode(model, rootFile))];
  return { supplier: { get: internal("createResourceLoader") }, args };
}

export const lowerings: Lowerings = {
  supplies: {
    setting: ({ expression, shape, name, optional }) =>
      call("setting", expression, shapeCode(shape), { name, optional: optional || undefined }),
    "setting-below": ({ prefix, field }) => call("settingBelow", prefix, fieldCode(field)),
  },
  features: {
    "property-sources": ({ rootFile, sources }, lower) =>
      call(
        internal("propertySources"),
        rootLocationCode(lower.model, rootFile),
        sources.map((source) => propertyFilesCode(source, lower)),
      ),
    "required-properties": ({ required, converted }, { model }) =>
      call("requiredProperties", required, ...convertedCode(model, converted)),
  },
  row({ facts: { settings, standard } }, { model }) {
    if (standard) return standardBeanCode(model, standard);
    return (
      settings && { settings: { ...settings, fields: settings.fields.map(fieldCode), known: some(settings.known) } }
    );
  },
};
