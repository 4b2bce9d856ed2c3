import * as messages from "../../messages/wiring.js";
import { STEREOTYPES } from "../../model/decorators.js";
import type { Bean } from "../../model/plan.js";
import type { TypeRef } from "../../model/types.js";
import { partsOf, referencesOf, useOf } from "../../model/values.js";
import type { Rule } from "../rule.js";

/** Read only from the class of a bean that the container constructs. */
const ON_BEANS = new Set([
  "Bean",
  "Import",
  "ImportResource",
  "ComponentScan",
  "Primary",
  "Fallback",
  "Scope",
  "RequestScope",
  "SessionScope",
  "DependsOn",
  "Profile",
  "Conditional",
  "ConditionalOnProperty",
  "ConditionalOnMissingBean",
]);
/** Read from a factory's result too. */
const ON_MEMBERS = new Set([
  "Autowired",
  "Resource",
  "Value",
  "Lookup",
  "PostConstruct",
  "PreDestroy",
  "EventListener",
]);

/** The container's decorators do nothing in a class that it never manages. */
export const unmanagedClasses: Rule = ({ files, types, emitsDeclarations }, { applications, rewrites }) => {
  // Another project may make beans of a library's classes.
  if (applications.length === 0 || emitsDeclarations) return [];
  const withBases = (keys: readonly string[]): Set<string> =>
    new Set(keys.flatMap((key) => types.superclasses({ kind: "named", key, args: [] })).map(({ key }) => key));
  const keyOf = (type: TypeRef | undefined): string[] => (type?.kind === "named" ? [type.key] : []);
  const beans: Bean[] = [
    ...applications.flatMap((each) => each.beans),
    ...rewrites.flatMap(({ registers }) => registers ?? []),
  ];
  const handedOver = files.flatMap(({ calls, decorations }) => [
    ...calls.filter(({ name }) => !name.startsWith("get")).flatMap(({ args }) => args.map(({ value }) => value)),
    ...decorations.filter(({ use }) => use.name === "Import").flatMap(({ use }) => use.args),
  ]);
  const constructed = withBases([
    ...beans.filter(({ origin }) => origin.kind !== "method").flatMap(({ exact, type }) => keyOf(exact ?? type)),
    ...referencesOf(...handedOver.flatMap(partsOf)),
    ...[...types.all()].filter((type) => type.abstract || useOf(type, ...STEREOTYPES)).map(({ key }) => key),
  ]);
  const made = withBases(beans.flatMap(({ exact, type }) => keyOf(exact ?? type)));
  const reported = new Set<string>();
  return files
    .flatMap(({ decorations, library }) => (library ? [] : decorations))
    .flatMap(({ use: { origin, name, at }, owner, target }) => {
      if (origin !== "weftly" || constructed.has(owner) || reported.has(owner) || target === "parameter") return [];
      if (!ON_BEANS.has(name) && !(ON_MEMBERS.has(name) && !made.has(owner))) return [];
      reported.add(owner);
      return messages.unmanagedClass({
        at,
        name,
        type: types.get(owner)?.name ?? "its class",
        isMade: made.has(owner),
      });
    });
};
