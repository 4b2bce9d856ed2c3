// Beans that a call registers at run time, as far as the call shows them.
import type { Bean } from "../../graph/graph.js";
import type { TypeDeclaration } from "../../model/declarations.js";
import type { Call, Model } from "../../model/model.js";
import { placeText } from "../../model/place.js";
import { ANY_TYPE, typeNamed, type TypeRef } from "../../model/types.js";
import { constantOf, option, referencesOf, stringOf, stringsOf } from "../../model/values.js";
import type { Linker } from "../linker.js";
import { classBean, newBean } from "./define.js";
import { importedBy } from "./imports.js";

export const isRegistration = ({ name, args }: Call): boolean =>
  args.length === 2 && ["registerBeanDefinition", "registerSingleton", "registerAlias"].includes(name);

/** The bean that a call registers, with nothing linked yet. Its type is `any` if the call does not show it. */
export function registeredBy(model: Model, call: Call): Bean {
  const { types } = model;
  const [first, second] = call.args;
  const template = call.site!;
  const name = stringOf((call.name === "registerAlias" ? second : first)!.value) ?? placeText(call.at);
  const other = (type: TypeRef): Bean =>
    newBean(model, { name, origin: { kind: "other", description: call.name }, at: call.at, type, template });
  if (call.name === "registerSingleton") return { ...other(second!.type), product: undefined };
  if (call.name === "registerAlias") return other(ANY_TYPE);

  const definition = second!.value;
  const [key] = referencesOf(definition.kind === "object" ? option(definition, "type") : definition);
  const type = key === undefined ? undefined : types.get(key);
  const isMade = !!call.factory || !!option(definition, "factory");
  const declared = type ? typeNamed(type.key) : call.factory?.returns;
  const bean = type && !isMade ? { ...classBean(model, type, []), name, template } : other(declared ?? ANY_TYPE);
  return {
    ...bean,
    aliases: stringsOf(option(definition, "aliases")),
    primary: bean.primary || (!!option(definition, "primary") && constantOf(option(definition, "primary")) !== false),
    qualifiers: [...bean.qualifiers, ...stringsOf(option(definition, "qualifiers"))],
  };
}

export const isKnown = (bean: Bean): boolean => bean.type !== ANY_TYPE;

/**
 * The beans that calls may register in a context of `root`. They count in the proof as beans that may be there,
 * and its aspects advise them.
 */
export function templatesFor({ model, types }: Linker, root: TypeDeclaration, beans: readonly Bean[]): Bean[] {
  const waiting = new Set(model.calls.filter(isRegistration));
  if (waiting.size === 0) return [];
  const classes = beans.flatMap(({ exact }) => (exact && types.get(exact.key)) ?? []);
  const present = new Set(
    [...classes, ...classes.flatMap((type) => [...importedBy(types, type)])].map(({ key }) => key),
  );
  const isCalledBack = (key: string): boolean =>
    ["ImportBeanDefinitionRegistrar", "BeanFactoryPostProcessor", "BeanDefinitionRegistryPostProcessor"].some((name) =>
      types.isSubtype(key, `weftly#${name}`),
    );
  const applies = ({ root: asked, within }: Call): boolean =>
    asked
      ? asked === root.key
      : !within || !isCalledBack(within) || [...present].some((key) => types.isSubtype(key, within));
  const templates: Bean[] = [];
  // A post-processor that is registered may register more.
  for (let call; (call = [...waiting].find(applies)); waiting.delete(call)) {
    const bean = registeredBy(model, call);
    if (bean.exact) present.add(bean.exact.key);
    const when = { kind: "registered", label: `a call of ${call.name}`, at: call.at } as const;
    templates.push({ ...bean, conditions: [when] });
  }
  return templates;
}
