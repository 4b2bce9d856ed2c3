import { isAdvisable, knownTypeOf, receiverOf } from "../../graph/beans.js";
import type { Application, Bean } from "../../graph/graph.js";
import type { Aspect } from "../../model/advice.js";
import { holdersOf, methodsOf } from "../../model/inherited.js";
import type { NamedType } from "../../model/types.js";
import { useOf, usesOf } from "../../model/values.js";
import { typePattern } from "../../pointcut/type-pattern.js";
import { readAspect } from "../aspects/read-aspect.js";
import type { Linker } from "../linker.js";
import { visibleAspects } from "./advice-steps.js";

function aspectOf(linker: Linker, bean: Bean): Aspect | undefined {
  const { types } = linker;
  const type = knownTypeOf(bean);
  if (!type) return undefined;
  const classes = types.lineage(type);
  const advisor = usesOf(useOf(bean, "Advisor") || !classes[0] ? bean : classes[0], "Advisor");
  const isAspect = advisor.length > 0 || classes.some((declaration) => useOf(declaration, "Aspect"));
  return isAspect ? readAspect(linker, type, advisor) : undefined;
}

/** Finds an application's aspects, and gives beans the interfaces that those introduce. */
export function readAspects(linker: Linker, beans: readonly Bean[], above: Application | undefined): void {
  const { types } = linker;
  for (const bean of beans) bean.aspect ??= aspectOf(linker, bean);
  for (const aspect of visibleAspects(beans, above)) {
    for (const declaration of aspect.aspect?.parents ?? []) {
      const { parent } = declaration;
      const pattern = typePattern(types, declaration.pattern);
      // A bean that has the interface already keeps its own implementation.
      const appliesTo = (type: NamedType): boolean =>
        "matches" in pattern && pattern.matches(type) && !types.isSubtype(type.key, parent.key);
      const declared = types.ancestors(parent).flatMap(({ key }) => types.get(key)?.members ?? []);
      const members = [
        ...new Set(declared.flatMap(({ methods, fields }) => [...methods, ...fields].map(({ name }) => name))),
      ];
      for (const bean of beans) {
        const type = receiverOf(types, bean);
        if (!type || !isAdvisable(types, bean) || !appliesTo(type)) continue;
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
