// The classes that an object's methods may come from, beyond the superclasses that its type shows.
import type { TypeIndex } from "./type-index.js";
import type { NamedType, TypeKey } from "./types.js";

/** What a class's superclasses are if a base that is chosen at run time turns out one way. */
export interface Alternative {
  /** Nearest first, starting with the class itself. */
  readonly holders: readonly NamedType[];
  /** A class among them by which start-up can tell this alternative from the others. */
  readonly telltale: TypeKey;
}

/** The longest come first, as a shorter one may be a part of them. */
export function alternativesOf(types: TypeIndex, type: NamedType): Alternative[] {
  const certain = types.superclasses(type);
  const lineages = certain.flatMap(({ key }, index) =>
    (types.get(key)?.mayExtend ?? []).map((bases) => {
      const all = [...certain.slice(0, index + 1), ...bases.flatMap((base) => types.superclasses(base))];
      return all.filter((each, place) => all.findLastIndex(({ key }) => key === each.key) === place);
    }),
  );
  const has = (lineage: readonly NamedType[], key: TypeKey): boolean => lineage.some((each) => each.key === key);
  return lineages
    .sort((a, b) => b.length - a.length)
    .flatMap((holders) => {
      // Only a class that this build emits can be given a mark.
      const own = holders.filter(({ key }) => !has(certain, key) && types.get(key)?.origin === "project");
      const unique = own.find(({ key }) => lineages.every((other) => other === holders || !has(other, key)));
      return own.length > 0 ? { holders, telltale: (unique ?? own[0]!).key } : [];
    });
}

/**
 * The classes whose methods must be copied onto a class at run time, as in the TypeScript handbook's mixins: an interface
 * merges them into its type, and it has no such members of its own.
 */
export function copiedInto(types: TypeIndex, type: NamedType): NamedType[] {
  if (types.get(type.key)?.kind !== "class") return [];
  const lineage = types.superclasses(type);
  const others = types
    .ancestors(type)
    .filter(({ key }) => types.get(key)?.kind === "class" && !lineage.some((each) => each.key === key));
  if (others.length === 0) return [];
  const declared = lineage.flatMap(({ key }) => types.get(key)?.members ?? []);
  const names = new Set([
    ...declared.flatMap(({ methods, fields }) => [...methods, ...fields].map(({ name }) => name)),
    ...declared.flatMap(({ getters = [] }) => getters),
  ]);
  return others.filter(({ key }) =>
    types
      .get(key)!
      .members?.methods.some(
        (method) => method.visibility === "public" && !method.abstract && !method.static && !names.has(method.name),
      ),
  );
}
