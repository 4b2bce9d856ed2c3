import { knownTypeOf } from "../../graph/beans.js";
import type { Bean } from "../../graph/graph.js";
import { notInherited } from "../../messages/no-effect.js";
import * as messages from "../../messages/wiring.js";
import type { TypeRef } from "../../model/types.js";
import { partsOf, referencesOf, useOf } from "../../model/values.js";
import type { Rule } from "../rule.js";

/** Read only from the class of a bean that the container constructs. */
const ON_BEANS = new Set(["Bean", "Import", "ComponentScan"]);
/** The same, and not from its base classes. */
const NOT_INHERITED = new Set([
  "ImportResource",
  "Lazy",
  "Order",
  "Qualifier",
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
export const unmanagedClasses: Rule = (
  { files, types, decorators, emitsDeclarations, entryPoints },
  { applications, rewrites, testFiles },
) => {
  // Another project may make beans of a library's classes.
  const isLibrary =
    emitsDeclarations && (entryPoints.length > 0 || applications.every(({ root }) => testFiles.has(root.at.file)));
  if (applications.length === 0 || isLibrary) return [];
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
  const themselves = new Set([
    ...beans.filter(({ origin }) => origin.kind !== "method").flatMap(({ exact, type }) => keyOf(exact ?? type)),
    ...referencesOf(...handedOver.flatMap(partsOf)),
    ...[...types.all()].filter((type) => useOf(type, ...decorators.stereotypes)).map(({ key }) => key),
  ]);
  const constructed = withBases([
    ...themselves,
    ...[...types.all()].flatMap(({ abstract, key }) => (abstract ? key : [])),
  ]);
  const made = withBases(beans.flatMap((bean) => keyOf(knownTypeOf(bean) ?? bean.type)));
  const reported = new Set<string>();
  return files
    .flatMap(({ decorations, library }) => (library ? [] : decorations))
    .flatMap(({ use: { origin, name, at }, owner, target, member }) => {
      if (origin !== "weftly" || themselves.has(owner) || reported.has(owner)) return [];
      const type = types.get(owner)?.name ?? "its class";
      const isOwn = target === "class" && NOT_INHERITED.has(name);
      if (constructed.has(owner)) return isOwn ? notInherited({ at, name, type }) : [];
      // Whoever calls `new` passes the arguments.
      const isArgument = target === "parameter" && member === "constructor";
      if (target === "parameter" && !isArgument) return [];
      if (!isOwn && !isArgument && !ON_BEANS.has(name) && !(ON_MEMBERS.has(name) && !made.has(owner))) return [];
      reported.add(owner);
      return messages.unmanagedClass({
        at,
        name,
        type,
        isMade: made.has(owner),
      });
    });
};
