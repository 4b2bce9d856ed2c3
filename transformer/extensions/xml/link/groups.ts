// The bean files of one application.
import type { Statement } from "../../../../runtime/xml/entries.js";
import { indexNames, type Names } from "../../../../runtime/xml/wire/registry.js";
import type { Bean, Condition } from "../../../graph/graph.js";
import type { Linker } from "../../../link/linker.js";
import { beanFilesOf } from "../bean-files.js";

/** The files that are imported under one set of conditions. They share their names with those that always are. */
export interface Group {
  readonly conditions: readonly Condition[];
  /** Its own. */
  readonly statements: readonly Statement[];
  readonly names: Names;
  /** The position in `names` of its first statement. */
  readonly start: number;
}

export function groupsOf(linker: Linker, beans: readonly Bean[]): Group[] {
  const { types, report } = linker;
  const { imports } = beanFilesOf(linker);
  if (imports.length === 0) return [];
  const seen = new Set<unknown>();
  const importing = beans.flatMap(({ origin, exact, conditions, template }) => {
    if (origin.kind !== "class" || template) return [];
    const holders = types.superclasses(exact!).map(({ key }) => key);
    const own = imports.filter((each) => holders.includes(each.owner) && !seen.has(each) && seen.add(each));
    own.flatMap(({ problems }) => problems).forEach(report);
    return own.length > 0 ? { conditions, statements: own.flatMap((each) => each.statements) } : [];
  });
  if (importing.length === 0) return [];
  const always = importing.flatMap(({ conditions, statements }) => (conditions.length === 0 ? statements : []));
  return [
    { conditions: [], statements: always, names: indexNames(always), start: 0 },
    ...importing
      .filter(({ conditions }) => conditions.length > 0)
      .map((group) => ({ ...group, names: indexNames([...always, ...group.statements]), start: always.length })),
  ];
}

export type Directive = Statement & { readonly kind: "directive" };

export function directivesOf({ statements }: Group, tag: string): Directive[] {
  return statements.filter(
    (statement): statement is Directive => statement.kind === "directive" && statement.tag === tag,
  );
}
