// The bean files of one application.
import type { Statement } from "../../../../runtime/xml/entries.js";
import { indexNames, type Names } from "../../../../runtime/xml/wire/registry.js";
import type { Condition } from "../../../graph/graph.js";
import { beanFilesOf } from "../bean-files.js";
import { reportReading, type FaultLinker } from "./faults.js";

/** The files that are imported under one set of conditions. They share their names with those that always are. */
export interface Group {
  readonly conditions: readonly Condition[];
  /** Its own. */
  readonly statements: readonly Statement[];
  readonly names: Names;
  /** The position in `names` of its first statement. */
  readonly start: number;
}

export function groupsOf(linker: FaultLinker): Group[] {
  const { types, draft } = linker;
  const { imports } = beanFilesOf(linker);
  const seen = new Set<unknown>();
  const importing = [...draft.beans].flatMap(({ origin, exact, conditions, template }) => {
    if (origin.kind !== "class" || template) return [];
    const holders = types.superclasses(exact!).map(({ key }) => key);
    const own = imports.filter((each) => holders.includes(each.owner) && !seen.has(each) && seen.add(each));
    if (own.length > 0) reportReading(linker, own, conditions);
    for (const { settingsFiles } of own) (draft.facts.otherSettingsFiles ??= []).push(...settingsFiles);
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
