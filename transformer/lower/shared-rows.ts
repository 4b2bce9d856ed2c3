// Test roots mostly repeat the application's beans. So each takes the rows that are the same from another root's
// table, if loading that root's file changes nothing for it. The lender's output never depends on who borrows.
import { definedBeans } from "../graph/applications.js";
import type { Application, Bean, Graph } from "../graph/graph.js";
import type { FileModel, Model } from "../model/model.js";
import { placeText } from "../model/place.js";
import { HIDDEN_EXPORT } from "../model/symbols.js";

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

function memoised<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => (values.has(key) ? values : values.set(key, compute(key))).get(key)!;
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
  const loaded = memoised((application: Application) => loadedWith(model, byPath, application));
  const placesIn = memoised((lender: Application) => new Set(lender.beans.map(({ at }) => placeText(at))));
  const rowsIn = memoised(
    (lender: Application) => new Map(definedBeans(lender).map((bean, index) => [rowText(bean), index])),
  );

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
    const inCommon = memoised((lender: Application) => beans.filter(({ at }) => placesIn(lender).has(placeText(at))));
    const [lender] = lenders
      .filter((each) => mayLend(each, borrower) && inCommon(each).length >= MIN_ROWS)
      .sort((a, b) => inCommon(b).length - inCommon(a).length);
    const indexes = new Map<Bean, number>();
    for (const bean of lender ? inCommon(lender) : []) {
      const text = rowText(bean);
      const index = text === undefined ? undefined : rowsIn(lender!).get(text);
      if (index !== undefined) indexes.set(bean, index);
    }
    if (lender && indexes.size >= MIN_ROWS) shared.set(borrower, { lender, indexes });
    else lenders.push(borrower);
  }
  return shared;
}
