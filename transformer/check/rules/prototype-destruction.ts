import { prototypeDestruction } from "../../messages/no-effect.js";
import { option, stringOf, useOf } from "../../model/values.js";
import type { Rule } from "../rule.js";

/** A prototype is never destroyed, unless a pool of `weftly/proxy` holds it. A base class may serve other beans. */
export const undestroyedPrototypes: Rule = ({ types }, { beans, advisesAtRunTime }) =>
  (advisesAtRunTime ? [] : beans)
    .filter(({ scope }) => scope === "prototype")
    .flatMap((bean) => {
      const factory = useOf(bean, "Bean");
      const named = stringOf(option(factory?.args[0], "destroyMethod"));
      if (named)
        return prototypeDestruction({ at: factory!.at, bean: bean.name, callback: `The destroyMethod '${named}'` });
      const type = bean.origin.kind === "class" ? types.get(bean.exact!.key) : undefined;
      return (type?.origin === "project" ? (type.members?.methods ?? []) : []).flatMap((method) => {
        const use = useOf(method, "PreDestroy");
        return use ? prototypeDestruction({ at: use.at, bean: bean.name, callback: "@PreDestroy" }) : [];
      });
    });
