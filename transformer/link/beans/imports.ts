// `@Import`: of classes, of a selector that picks among classes, and of a registrar.
import type { Condition } from "../../graph/graph.js";
import * as messages from "../../messages/beans.js";
import * as wiring from "../../messages/wiring.js";
import type { TypeDeclaration } from "../../model/declarations.js";
import { constructorParametersOf, methodNamed, methodsOf } from "../../model/inherited.js";
import type { Place } from "../../model/place.js";
import { selfType, type TypeIndex } from "../../model/type-index.js";
import { referencesOf, usesOf } from "../../model/values.js";
import type { BeanSource, Collector } from "./collect.js";
import { conditionsOf } from "./conditions.js";

const isSelector = (types: TypeIndex, { key }: TypeDeclaration): boolean =>
  types.isSubtype(key, "weftly#ImportSelector");
const isRegistrar = (types: TypeIndex, { key }: TypeDeclaration): boolean =>
  types.isSubtype(key, "weftly#ImportBeanDefinitionRegistrar");

function offeredBy(types: TypeIndex, selector: TypeDeclaration): TypeDeclaration[] {
  const keys = methodsOf(types, selfType(selector)).flatMap(({ member }) => member.body?.offers ?? []);
  return [...new Set(keys)]
    .flatMap((key) => types.get(key) ?? [])
    .filter(
      (type) => type.kind === "class" && type.origin !== "global" && !type.abstract && type.source && type !== selector,
    );
}

/** The classes that a class imports, with those that its selectors may pick. */
export function importedBy(types: TypeIndex, holder: TypeDeclaration): Set<TypeDeclaration> {
  const keys = referencesOf(...usesOf(holder, "Import").flatMap(({ args }) => args));
  const found = new Set(keys.flatMap((key) => types.get(key) ?? []));
  for (const type of found) if (isSelector(types, type)) for (const each of offeredBy(types, type)) found.add(each);
  return found;
}

/** `selectors` holds those that led here. */
function importClass(
  collector: Collector,
  type: TypeDeclaration,
  inherited: readonly Condition[],
  { at, holder }: { at: Place; holder: TypeDeclaration },
  selectors: readonly TypeDeclaration[],
): void {
  const { types, report } = collector;
  const { name, key } = type;
  if (type.abstract) return report(messages.abstractBean({ at, name }));
  if (!isSelector(types, type) && !isRegistrar(types, type)) {
    const methods = methodsOf(types, selfType(type)).map(({ member }) => member.name);
    const role = methods.includes("selectImports")
      ? "ImportSelector"
      : methods.includes("registerBeanDefinitions") && "ImportBeanDefinitionRegistrar";
    if (role) report(wiring.undeclaredInterface({ at: type.at, name, role }));
    return collector.addClass(type, inherited);
  }
  if (!type.source || selectors.includes(type)) return;
  if (constructorParametersOf(types, selfType(type)).some(({ optional }) => !optional))
    report(wiring.notInjected({ at, name }));
  const conditions = [...inherited, ...conditionsOf(types, type.annotations, selfType(type), key)];
  const holderFor = (method: string, index: number): TypeDeclaration | undefined =>
    methodNamed(types, selfType(type), method)?.member.parameters[index] && holder;
  if (isRegistrar(types, type))
    collector.addFeature({
      kind: "registrar",
      class: key,
      conditions,
      importedBy: holderFor("registerBeanDefinitions", 2),
    });
  if (!isSelector(types, type)) return;
  const offered = offeredBy(types, type);
  if (offered.length === 0) report(wiring.emptySelector({ at, name }));
  const choice = {
    selector: key,
    offered: offered.map((each) => each.key),
    importedBy: holderFor("selectImports", 1),
    at,
  };
  for (const each of offered) {
    const label = `${name}'s choice of ${each.name}`;
    const selected: Condition = { kind: "selected", label, class: each.key, ...choice };
    importClass(collector, each, [...conditions, selected], { at, holder }, [...selectors, type]);
  }
}

export const imports: BeanSource = (collector, holder, conditions) => {
  for (const { args, at } of usesOf(holder, "Import")) {
    for (const type of referencesOf(...args).flatMap((key) => collector.types.get(key) ?? [])) {
      importClass(collector, type, conditions, { at, holder }, []);
    }
  }
};
