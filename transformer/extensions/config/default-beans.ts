// The beans that an application gets by asking for them: `resourceLoader`, `messageSource`, `conversionService`.
import { typesWantedBy } from "../../../runtime/xml/wire/default-beans.js";
import { call, runtime, type CodeObject } from "../../lower/code.js";
import type { Slot, TypeDeclaration } from "../../model/declarations.js";
import { constructorParametersOf, fieldsOf, methodsOf } from "../../model/inherited.js";
import { isConstructed, type Application, type Bean } from "../../graph/graph.js";
import { shapesIn, type DeclaredShape } from "../../model/settings.js";
import { keyOf, type TypeIndex } from "../../model/type-index.js";
import type { TypeKey } from "../../model/types.js";
import { referencesOf } from "../../model/values.js";
import { wiredBeanOf } from "../xml/link/add.js";
import { knownTypeOf } from "../../link/beans/callbacks.js";
import { defaultName, newBean } from "../../link/beans/define.js";
import { lineageOf } from "../../link/injection/candidates.js";
import type { Linker } from "../../link/linker.js";
import { CONFIG_MODULE, rootLocationCode } from "./root-location.js";
import { settingsOf } from "./settings-beans.js";
import { declaredAs, isDefaultBean } from "./shape-code.js";

const RESOURCES = "weftly#ResourceLoader";
const MESSAGES = "weftly#MessageSource";
const CONVERSION = "weftly#ConversionService";
const ENVIRONMENT = { type: "weftly#Environment" };

function slotsOf(types: TypeIndex, bean: Bean): Slot[] {
  const { origin } = bean;
  const type = knownTypeOf(bean);
  const marked = type ? [...fieldsOf(types, type), ...methodsOf(types, type)].map(({ member }) => member) : [];
  return [
    ...(origin.kind === "method"
      ? origin.method.parameters
      : isConstructed(bean) && type
        ? constructorParametersOf(types, type)
        : []),
    ...marked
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
  const wired = wiredBeanOf(bean);
  const { args = [], fields = [] } = settingsOf(types, bean) ?? {};
  const takesResource = (declared: DeclaredShape | undefined): boolean =>
    !!declared?.shape && shapesIn(declared.shape).includes("resource");
  return defaultsIn([
    ...slots.map(({ type }) => keyOf(type)),
    ...(wired ? typesWantedBy(wired) : []),
    ...([...slots.map(({ setting }) => setting), ...args, ...fields].some(takesResource) ? [RESOURCES] : []),
  ]);
}

/** Those that the program looks up in a root's context or, with no root, in one that the build cannot trace. */
export function defaultsLookedUp({ model }: Linker, root?: TypeKey): TypeKey[] {
  return defaultsIn(
    model.files
      .flatMap(({ calls }) => calls)
      .filter((call) => call.name.startsWith("getBean") && (call.root ?? root) === root)
      .flatMap(({ typeArguments, args }) => [
        ...typeArguments.map(keyOf),
        ...referencesOf(...args.map(({ value }) => value)),
      ]),
  );
}

/** Each yields to a bean of the user's. */
export function defaultBeans(
  linker: Linker,
  root: TypeDeclaration,
  beans: readonly Bean[],
  parent: Application | undefined,
): Bean[] {
  const { types } = linker;
  const wanted = new Set([
    ...beans.flatMap((bean) => defaultsWantedBy(types, bean)),
    ...defaultsLookedUp(linker, root.key),
  ]);
  const visible =
    wanted.size === 0 ? [] : [...beans, ...(parent ? lineageOf(parent).flatMap((each) => each.beans) : [])];
  const needs = (key: TypeKey): boolean =>
    wanted.has(key) &&
    !visible.some((bean) => !isDefaultBean(bean) && bean.conditions.length === 0 && declaredAs(types, bean, key));
  const define = (key: TypeKey, extra: CodeObject): Bean => {
    const usual = defaultName(key.slice("weftly#".length));
    const name = visible.some((bean) => bean.name === usual && !isDefaultBean(bean)) ? `weftly.${usual}` : usual;
    const type = { kind: "named", key, args: [] } as const;
    return newBean(types, {
      name,
      origin: { kind: "other", label: "default" },
      at: root.at,
      type,
      fallback: true,
      keys: new Set([key]),
      extra,
    });
  };
  const made = (name: string): CodeObject => ({ get: runtime(name, CONFIG_MODULE) });

  const defaults: Bean[] = [];
  if (needs(CONVERSION)) defaults.push(define(CONVERSION, { type: runtime("ConversionService") }));
  if (needs(MESSAGES)) {
    wanted.add(RESOURCES);
    const args = [ENVIRONMENT, { type: RESOURCES }, runtime("parentMessages", CONFIG_MODULE)];
    defaults.push(define(MESSAGES, { supplier: made("createMessageSource"), args }));
  }
  if (needs(RESOURCES)) {
    const args = [ENVIRONMENT, call("constant", rootLocationCode(linker, root))];
    defaults.push(define(RESOURCES, { supplier: made("createResourceLoader"), args }));
  }
  return defaults;
}
