import { namesIn } from "../../../runtime/proxy/name-pattern.js";
import type { Wired } from "../../../runtime/xml/wire/wired.js";
import type { Rule } from "../../check/rule.js";
import { beansNamed } from "../../graph/applications.js";
import type { Application } from "../../graph/graph.js";
import type { Call } from "../../model/model.js";
import type { Place } from "../../model/place.js";
import { option, stringsOf } from "../../model/values.js";
import { TAKE_BEAN_NAMES } from "./calls.js";
import { unknownProxyBean } from "./messages.js";

const OPTIONS = ["interceptorNames", "targetName", "targetBeanName", "beanNames"];

interface Naming {
  readonly option: string;
  readonly texts: readonly string[];
  readonly at: Place;
}

/** The options in calls that stand in the application's configuration classes. */
function namingsInCode({ beans }: Application, calls: readonly Call[]): Naming[] {
  const holders = new Set(beans.flatMap(({ origin }) => (origin.kind === "method" ? origin.declaring.key : [])));
  return calls
    .filter(({ name, within }) => TAKE_BEAN_NAMES.includes(name) && holders.has(within!))
    .flatMap(({ args }) => args)
    .flatMap(({ value, at }) => OPTIONS.map((key) => ({ option: key, texts: stringsOf(option(value, key)), at })));
}

function textsOf(value: Wired): string[] {
  if ("items" in value) return value.items.flatMap(textsOf);
  if (value.kind === "text") return value.open ? [] : [value.text];
  return value.kind === "constant" && typeof value.value === "string" ? [value.value] : [];
}

function namingsInFiles({ beans }: Application): Naming[] {
  return beans
    .filter(({ exact }) => TAKE_BEAN_NAMES.some((name) => exact?.key === `weftly#${name}`))
    .flatMap((bean) => bean.facts.wired?.properties ?? [])
    .flatMap(({ name, value, at }) => (OPTIONS.includes(name) ? { option: name, texts: textsOf(value), at } : []));
}

/** The beans that proxies name in their options must exist. */
export const proxyBeanNames: Rule = ({ calls }, { applications, facts }) => {
  // Beans that are registered by hand may have any name.
  if (!facts.descriptions || calls.some(({ name }) => /^register(?!Scope)/.test(name))) return [];
  return applications.flatMap((application) => {
    const known = application.beans.map(({ name }) => name);
    return [...namingsInCode(application, calls), ...namingsInFiles(application)].flatMap(({ texts, ...naming }) =>
      texts
        .flatMap(namesIn)
        .filter((name) => !name.includes("*") && beansNamed(application, name).length === 0)
        .map((name) => unknownProxyBean({ ...naming, name, root: application.root.name, known })),
    );
  });
};
