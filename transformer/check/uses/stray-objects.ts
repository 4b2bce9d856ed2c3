import { unmanagedNew } from "../../messages/annotations.js";
import type { Finding } from "../../messages/finding.js";
import type { AnnotationUse } from "../../model/declarations.js";
import { methodsOf, nearestOnly } from "../../model/inherited.js";
import { typeNamed, type TypeKey } from "../../model/types.js";
import { wordingOf, type Account } from "./verdict.js";

/** An annotated class that is made with `new` has no advice, unless a factory hands the object to the container. */
export function strayObjects(account: Account): Finding[] {
  const { model, graph, standing } = account;
  const { files, types } = model;
  const read = new Set(
    graph.applications.flatMap(({ features }) =>
      features.flatMap((feature) => (feature.kind === "annotated-methods" ? feature.inEffect.map(([key]) => key) : [])),
    ),
  );
  const annotationOf = (key: TypeKey): AnnotationUse | undefined => {
    const uses = nearestOnly(methodsOf(types, typeNamed(key))).flatMap(
      ({ member, declaring }) => (!member.static && graph.annotatedMethods.get(declaring.key)?.get(member.name)) || [],
    );
    // An object that is handed to Weftly may be given its advice by a proxy.
    const isRead = (use: AnnotationUse): boolean =>
      read.has(use.key) && standing.advisable.has(key) && !standing.handedOver.has(key);
    return uses.find((use) => wordingOf(account, use)) ?? uses.find((use) => use.origin === "weftly" || isRead(use));
  };
  return files
    .flatMap(({ library, path, constructions }) => (library || graph.testFiles.has(path) ? [] : constructions))
    .flatMap(({ class: key, at, inFactory, isUsedAtOnce }) => {
      const mayBecomeBean = inFactory || (standing.delegated.has(key) && !isUsedAtOnce);
      const use = graph.annotatedMethods.size > 0 && !mayBecomeBean && annotationOf(key);
      if (!use) return [];
      const facts = { at, decorator: use.name, type: types.get(key)!.name, annotation: use.at };
      return (wordingOf(account, use)?.constructed ?? unmanagedNew)(facts);
    });
}
