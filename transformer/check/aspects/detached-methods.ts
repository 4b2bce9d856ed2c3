import { weavesOf } from "../../graph/beans.js";
import type { Chain } from "../../graph/graph.js";
import { detachedMethod } from "../../messages/advice.js";
import type { AnnotationUse } from "../../model/declarations.js";
import type { TypeKey } from "../../model/types.js";
import type { Rule } from "../rule.js";

/** A method that uses `this` fails without its object. One that does not would run, and quietly skip its advice. */
export const detachedMethods: Rule = ({ files, types }, { beans, testFiles }) => {
  const advised = new Map<string, { type: TypeKey; chain: Chain }[]>();
  for (const { type, chains } of beans.flatMap(weavesOf)) {
    // Its constructor, or another library's decorator on the class, may bind every method.
    const lineage = types.lineage(type);
    const binds = ({ name, origin }: AnnotationUse): boolean => origin === "foreign" && /bind|bound/i.test(name);
    if (lineage.some(({ members, annotations }) => members?.bindsMethods || annotations.some(binds))) continue;
    for (const chain of chains) {
      const { name, body, annotations } = chain.method;
      // Another library's decorator may bind it.
      const isExposed = body?.detachable && !annotations.some(({ origin }) => origin === "foreign");
      if (!isExposed || !chain.inPlace || chain.steps.length === 0) continue;
      if (!advised.has(name)) advised.set(name, []);
      advised.get(name)!.push({ type: type.key, chain });
    }
  }
  return files
    .filter(({ path }) => !testFiles.has(path))
    .flatMap(({ detachments }) => detachments)
    .flatMap(({ owner, method, at }) => {
      const chain = advised.get(method)?.find(({ type }) => types.isSubtype(type, owner))?.chain;
      if (!chain) return [];
      const [type, step] = [chain.declaring.name, chain.steps[0]!.label];
      return detachedMethod({ at, type, method, step, methodAt: chain.method.at });
    });
};
