import type { Aspect } from "../../model/advice.js";
import { holdersOf, methodsOf } from "../../model/inherited.js";
import type { Application, Bean } from "../../graph/graph.js";
import type { TypeIndex } from "../../model/type-index.js";
import type { NamedType } from "../../model/types.js";
import { useOf, usesOf } from "../../model/values.js";
import { readAspect } from "../aspects/read-aspect.js";
import { knownTypeOf } from "../beans/callbacks.js";
import type { Linker } from "../linker.js";
import { isAdvisable, visibleAspects } from "./advice-steps.js";
import { partsOfType } from "../../graph/possible-classes.js";

function aspectOf({ types, report }: Linker, bean: Bean): Aspect | undefined {
  const type = knownTypeOf(bean);
  if (!type) return undefined;
  const classes = types.superclasses(type).flatMap(({ key }) => types.get(key) ?? []);
  const advisor = usesOf(useOf(bean, "Advisor") || !classes[0] ? bean : classes[0], "Advisor");
  const isAspect = advisor.length > 0 || classes.some((declaration) => useOf(declaration, "Aspect"));
  return isAspect ? readAspect(types, type, advisor, report) : undefined;
}

/** The class that introductions go by. A `FactoryBean` stands for its product. */
export function receiverOf(types: TypeIndex, bean: Bean): NamedType | undefined {
  const type = knownTypeOf(bean);
  if (!type || !bean.product) return type;
  const getObject = methodsOf(types, type).find(({ member }) => member.name === "getObject");
  return getObject?.member.body?.constructs ?? partsOfType(types, bean.product)[0];
}

/** Finds an application's aspects, and gives beans the interfaces that those introduce. */
export function readAspects(linker: Linker, beans: readonly Bean[], above: Application | undefined): void {
  const { types } = linker;
  for (const bean of beans) bean.aspect ??= aspectOf(linker, bean);
  for (const aspect of visibleAspects(beans, above)) {
    for (const declaration of aspect.aspect?.parents ?? []) {
      const { parent } = declaration;
      const declared = types.ancestors(parent).flatMap(({ key }) => types.get(key)?.members ?? []);
      const members = [
        ...new Set(declared.flatMap(({ methods, fields }) => [...methods, ...fields].map(({ name }) => name))),
      ];
      for (const bean of beans) {
        const type = receiverOf(types, bean);
        if (!type || !isAdvisable(types, bean) || !declaration.appliesTo(type)) continue;
        // The bean's own members win over the default implementation.
        const own = new Set([
          ...methodsOf(types, type).flatMap(({ member }) => (member.static ? [] : member.name)),
          ...holdersOf(types, type).flatMap(({ key }) => types.get(key)?.members?.getters ?? []),
        ]);
        bean.introductions.push({ aspect, declaration, members: members.filter((name) => !own.has(name)) });
      }
    }
  }
}
