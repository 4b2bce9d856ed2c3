// The beans that an application gets by asking for them: `resourceLoader`, `messageSource`, `conversionService`.
import { visibleBeans } from "../../graph/applications.js";
import { isConstructed, knownTypeOf } from "../../graph/beans.js";
import type { Bean } from "../../graph/graph.js";
import { defaultBean } from "../../link/beans/define.js";
import type { ApplicationDraft } from "../../link/hooks.js";
import type { Linker } from "../../link/linker.js";
import type { Slot } from "../../model/declarations.js";
import { allMembersOf, constructorParametersOf } from "../../model/inherited.js";
import type { Call } from "../../model/model.js";
import { shapesIn, type DeclaredShape } from "../../model/settings.js";
import { keyOf, type TypeIndex } from "../../model/type-index.js";
import type { TypeKey } from "../../model/types.js";
import { referencesOf } from "../../model/values.js";
import { settingsOf } from "./settings-beans.js";
import { declaredAs } from "./shapes.js";

export const RESOURCES = "weftly#ResourceLoader";
export const MESSAGES = "weftly#MessageSource";
export const CONVERSION = "weftly#ConversionService";

function slotsOf(types: TypeIndex, bean: Bean): Slot[] {
  const { origin } = bean;
  const type = knownTypeOf(bean);
  return [
    ...(origin.kind === "method"
      ? origin.method.parameters
      : isConstructed(bean) && type
        ? constructorParametersOf(types, type)
        : []),
    ...allMembersOf(types, type)
      .filter(({ annotations }) =>
        annotations.some(({ key }) => /^weftly#(Autowired|Resource|Value|Lookup)$/.test(key)),
      )
      .flatMap((member): readonly Slot[] =>
        "parameters" in member
          ? [...member.parameters, { ...member, type: member.returns, optional: false }]
          : [member],
      ),
  ];
}

const defaultsIn = (keys: readonly TypeKey[]): TypeKey[] => [
  ...new Set(keys.join().match(/weftly#(ResourceLoader|MessageSource|ConversionService)\b/g)),
];

/** Those of the three types that a bean asks for. */
export function defaultsWantedBy(types: TypeIndex, bean: Bean): TypeKey[] {
  const slots = slotsOf(types, bean);
  const type = knownTypeOf(bean);
  const supertypes = type ? types.ancestors(type) : [];
  const { args = [], fields = [] } = settingsOf(types, bean) ?? {};
  const takesResource = (declared: DeclaredShape | undefined): boolean =>
    !!declared?.shape && shapesIn(declared.shape).includes("resource");
  return defaultsIn([
    ...slots.map(({ type }) => keyOf(type)),
    ...(bean.facts.asksFor ?? []),
    ...supertypes.flatMap(({ key }) => (key.endsWith("Aware") ? key.slice(0, -"Aware".length) : [])),
    ...([...slots.map(({ setting }) => setting), ...args, ...fields].some(takesResource) ? [RESOURCES] : []),
  ]);
}

function typesLookedUpBy({ name, receiver, typeArguments, args }: Call): TypeKey[] {
  if (name.startsWith("getBean"))
    return [...typeArguments.map(keyOf), ...referencesOf(...args.map(({ value }) => value))];
  if (receiver !== "weftly#Context") return [];
  return name === "getMessage" ? [MESSAGES] : name === "getResource" ? [RESOURCES] : [];
}

/** Those that the program looks up in a root's context or, with no root, in one that the build cannot trace. */
export function defaultsLookedUp({ model }: Linker, root?: TypeKey): TypeKey[] {
  return defaultsIn(model.calls.filter((call) => (call.root ?? root) === root).flatMap(typesLookedUpBy));
}

/** Each yields to a bean of the user's. */
export function addDefaultBeans(linker: Linker, draft: ApplicationDraft): void {
  const { root, beans } = draft;
  const { model, types } = linker;
  const wanted = new Set([
    ...beans.flatMap((bean) => defaultsWantedBy(types, bean)),
    ...defaultsLookedUp(linker, root.key),
  ]);
  if (wanted.size === 0) return;
  const others = visibleBeans(draft).filter(({ facts }) => !facts.standard);
  const needs = (key: TypeKey): boolean =>
    wanted.has(key) && !others.some((bean) => bean.conditions.length === 0 && declaredAs(types, bean, key));
  const define = (type: TypeKey): Bean =>
    defaultBean(model, root, type, others, { standard: { type, rootFile: root.at.file } });
  // Messages are read through the resource loader.
  if (needs(MESSAGES)) wanted.add(RESOURCES);
  beans.push(...[CONVERSION, MESSAGES, RESOURCES].filter(needs).map(define));
}
