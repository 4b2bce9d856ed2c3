// Test roots mostly repeat the application's beans. So each takes the rows that are the same from another root's
// table, if loading that root's file changes nothing for it. The lender's output never depends on who borrows.
import { definedBeans } from "../graph/applications.js";
import type { Application, Bean, Graph } from "../graph/graph.js";
import type { FileModel, Model } from "../model/model.js";
import { HIDDEN_EXPORT } from "../model/symbols.js";
import { oncePer } from "../once.js";

/** Fewer rows than this are easier to read where they are used. */
const MIN_ROWS = 20;

export interface SharedRows {
  readonly lender: Application;
  /** For each bean whose row is the same: its index in the lender's table. */
  readonly indexes: ReadonlyMap<Bean, number>;
}

/** What is loaded along with a root: the project's files, and the specifiers of other modules. */
interface Loaded {
  readonly files: ReadonlySet<FileModel>;
  readonly modules: ReadonlySet<string>;
}

function loadedWith({ types }: Model, byPath: ReadonlyMap<string, FileModel>, { root, beans }: Application): Loaded {
  const sources = beans.flatMap(({ origin, exact }) => {
    const type = origin.kind === "method" ? origin.holder : exact;
    return (type && types.get(type.key)?.source) ?? [];
  });
  const paths = [root.at.file, ...sources.flatMap((source) => (source.kind === "project" ? source.file : []))];
  const files = new Set(paths.flatMap((path) => byPath.get(path) ?? []));
  // A set's iterator also visits what is added on the way.
  for (const { imports } of files) for (const { file } of imports) if (byPath.has(file)) files.add(byPath.get(file)!);
  const modules = [
    "weftly",
    ...sources.flatMap((source) => ("specifier" in source ? source.specifier : [])),
    ...[...files].flatMap(({ loading }) => loading?.modules ?? []),
  ];
  return { files, modules: new Set(modules) };
}

/**
 * For each root that borrows rows, which those are. `rowText` gives a text that two beans have in common only if one's
 * row will do for the other, or nothing for a row that belongs to its file.
 */
export function sharedRowsOf(
  model: Model,
  { applications, testFiles }: Graph,
  rowText: (bean: Bean) => string | undefined,
): Map<Application, SharedRows> {
  const byPath = new Map(model.files.map((file) => [file.path, file]));
  const isTest = ({ root }: Application): boolean => testFiles.has(root.at.file);
  const loaded = oncePer((application: Application) => loadedWith(model, byPath, application));
  const textOf = oncePer(rowText);
  const rowsIn = oncePer(
    (lender: Application) => new Map(definedBeans(lender).map((bean, index) => [textOf(bean), index])),
  );

  function indexesIn(lender: Application, beans: readonly Bean[]): SharedRows["indexes"] {
    const indexOf = (bean: Bean): number | undefined =>
      textOf(bean) === undefined ? undefined : rowsIn(lender).get(textOf(bean));
    return new Map(beans.flatMap((bean) => (indexOf(bean) === undefined ? [] : [[bean, indexOf(bean)!]])));
  }

  function mayLend(lender: Application, borrower: Application): boolean {
    const { source, at } = lender.root;
    if (source?.kind !== "project") return false;
    const [theirs, ours] = [loaded(lender), loaded(borrower)];
    const isElsewhere = at.file !== borrower.root.at.file;
    if (
      isElsewhere &&
      (source.exported.startsWith(HIDDEN_EXPORT) || theirs.files.has(byPath.get(borrower.root.at.file)!))
    )
      return false;
    return (
      [...theirs.files].every((file) => ours.files.has(file) || file.loading?.runsCode === false) &&
      [...theirs.modules].every((module) => ours.modules.has(module) || module.startsWith("node:"))
    );
  }

  const shared = new Map<Application, SharedRows>();
  const large = applications.filter(({ beans }) => beans.length >= MIN_ROWS);
  // Any other root may be bundled or deployed alone, so it keeps a whole table.
  const lenders = large.filter((application) => !isTest(application));
  for (const borrower of large.filter(isTest)) {
    const beans = definedBeans(borrower);
    const [best] = lenders
      .filter((lender) => mayLend(lender, borrower))
      .map((lender) => ({ lender, indexes: indexesIn(lender, beans) }))
      .sort((a, b) => b.indexes.size - a.indexes.size);
    const borrowed = best && best.indexes.size >= MIN_ROWS ? best.indexes.size : 0;
    if (borrowed > 0) shared.set(borrower, best!);
    // Tests often differ from the application in the same way, such as by leaving an aspect out.
    if (beans.length - borrowed >= MIN_ROWS) lenders.push(borrower);
  }
  return shared;
}
