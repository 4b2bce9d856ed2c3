import { definedBeans } from "../../graph/applications.js";
import { injectionsOf } from "../../graph/beans.js";
import { beanOfOtherVersion } from "../../messages/libraries.js";
import { forEachApplication } from "../rule.js";

/** A class's namesake from another version of its package may have the same members and still behave differently. */
export const otherVersions = forEachApplication(({ types }, application) =>
  definedBeans(application)
    .flatMap(injectionsOf)
    .flatMap(({ wanted, candidates, name, at }) => {
      const own = types.of(wanted);
      if (!own?.copy || own.kind !== "class") return [];
      const { version, substitutes } = own.copy;
      return candidates.flatMap((bean) => {
        const have = bean.product ?? bean.type;
        const parts = (have.kind === "intersection" ? have.members : [have]).flatMap((part) =>
          part.kind === "named" ? part.key : [],
        );
        const declares = (key: string): boolean => parts.some((part) => types.isSubtype(part, key));
        const key = declares(own.key) ? undefined : substitutes.find(declares);
        if (key === undefined) return [];
        const versions = { module: own.module!, wanted: version, given: types.get(key)!.copy!.version };
        return beanOfOtherVersion({ at, slot: name, bean: bean.name, where: bean.at, type: own.name, ...versions });
      });
    }),
);
