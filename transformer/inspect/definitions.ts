// What a bean's own definition says of it.
import { conditionText } from "../graph/conditions.js";
import type { Application, Bean } from "../graph/graph.js";
import type { Model } from "../model/model.js";
import { useOf } from "../model/values.js";
import type { Inspection } from "./inspection.js";
import type { BeanView } from "./views.js";

function originText({ types, decorators }: Model, bean: Bean): string {
  const { origin } = bean;
  if (bean.template) return "registered at run time";
  switch (origin.kind) {
    case "class": {
      const use = useOf(bean, ...decorators.stereotypes, "Application");
      return use ? `@${use.via?.name ?? use.name} class` : "imported class";
    }
    case "method":
      return `@Bean method ${types.text(origin.holder)}.${origin.method.name}`;
    case "provided":
      return "@Provided at run time";
    case "other":
      return origin.description;
  }
}

/** The container, or an optional part, finds beans of these types by itself. */
const FOUND_BY_TYPE: readonly (readonly [role: string, key: RegExp])[] = [
  ["lifecycle", /^weftly#(Lifecycle|SmartInitializingSingleton)$/],
  ["post-processor", /^weftly#\w+PostProcessor$/],
  ["infrastructure", /^weftly#(Advisor|Converter|ConversionService|MessageSource|ResourceLoader|Scope)(<|$)/],
];

const CONFIGURES = ["Configuration", "Import", "ImportResource", "ComponentScan", "PropertySource"];

function rolesOf(application: Application, bean: Bean): string[] {
  const keys = [...bean.keys, ...bean.productKeys];
  const isRoot = bean.exact?.key === application.root.key;
  // A bean that is made only on demand does not start by itself.
  const isEager = bean.scope === "singleton" && !bean.lazy;
  return [
    isRoot && "root",
    !isRoot && bean.origin.kind === "class" && useOf(bean, ...CONFIGURES) && "configuration",
    bean.aspect && "aspect",
    bean.listeners.length > 0 && "listener",
    isEager && bean.init.length > 0 && "initialiser",
    ...(bean.roles ?? []),
    bean.infrastructure && "infrastructure",
    ...FOUND_BY_TYPE.map(([role, pattern]) => keys.some((key) => pattern.test(key)) && role),
  ].filter((role, index, all): role is string => !!role && all.indexOf(role) === index);
}

function groupOf({ sourceRoot }: Model, { at: { file } }: Bean): string {
  const library = /^node_modules\/((@[^/]+\/)?[^/]+)/.exec(file)?.[1];
  const below = sourceRoot && file.startsWith(`${sourceRoot}/`) ? file.slice(sourceRoot.length + 1) : file;
  return library ?? below.split("/").slice(0, -1).join(".");
}

export type Definition = Omit<BeanView, "gets" | "usedBy" | "methods" | "advises" | "cycle" | "unused">;

export function definitionOf(inspection: Inspection, application: Application, bean: Bean): Definition {
  const { types } = inspection.model;
  const made = types.text(bean.exact ?? bean.type);
  const traits = [
    bean.primary && "primary",
    bean.fallback && "fallback",
    bean.lazy && "lazy",
    bean.proxy && "injected as a stand-in",
    !bean.autowireCandidate && "not injected by type",
    bean.order !== undefined && `order ${bean.order}`,
    ...bean.qualifiers.map((qualifier) => `qualifier "${qualifier}"`),
    bean.product && `made by ${made}`,
    !bean.product && made !== types.text(bean.type) && `a ${made}`,
  ];
  return {
    ...inspection.linkTo(bean),
    application: inspection.nameOf(application),
    aliases: bean.aliases,
    type: types.text(bean.product ?? bean.type),
    origin: originText(inspection.model, bean),
    group: groupOf(inspection.model, bean),
    scope: bean.scope,
    traits: traits.filter((trait) => typeof trait === "string"),
    conditions: bean.conditions.map(conditionText),
    roles: rolesOf(application, bean),
    introductions: bean.introductions.map(
      ({ aspect, declaration }) =>
        `${types.text(declaration.parent)}, as ${declaration.implementation.name}, by ${aspect.name}`,
    ),
    at: inspection.where(bean.at),
  };
}
