import path from "node:path";
import type TS from "typescript";
import { merged } from "../../runtime/core/merged.js";
import type { Finding } from "../messages/finding.js";
import type { TypeDeclaration } from "../model/declarations.js";
import type { FileModel, Model } from "../model/model.js";
import type { Readings } from "../model/readings.js";
import { TypeIndex } from "../model/type-index.js";
import { partsOf, referencesOf } from "../model/values.js";
import { isAnnotation } from "./annotation-symbols.js";
import { annotationsAmong } from "./annotation-values.js";
import { watchedCallsOf } from "./calls.js";
import { declareMentioned } from "./declarations.js";
import { detachableNamesIn, detachmentsIn } from "./detachments.js";
import { nameTypes, scanFile, type Notable } from "./file.js";
import { identityOf, keyOfSymbol } from "./identity.js";
import { ignoreCommentsIn } from "./ignore-comments.js";
import { loadingOf } from "./imports.js";
import { layoutOf, slashed } from "./layout.js";
import { entryPoints, exportedClasses } from "./libraries/entries.js";
import { noLibraries } from "./libraries/load.js";
import { reachLibraries } from "./libraries/reach.js";
import { relateVersions } from "./package-versions.js";
import type { Scanner } from "./scanner.js";

/** Pointcuts may name any of Weftly's decorators, used or not. */
function mentionOurDecorators(scanner: Scanner): void {
  const { program, checker } = scanner;
  for (const file of program.getSourceFiles()) {
    if (!file.fileName.includes("/runtime/decorators/") || identityOf(scanner, file).id !== "weftly") continue;
    const module = checker.getSymbolAtLocation(file);
    for (const symbol of module ? checker.getExportsOfModule(module) : []) {
      if (isAnnotation(scanner, symbol)) keyOfSymbol(scanner, symbol);
    }
  }
}

/** Notes the annotations that code names as values, which are read at run time whatever the pointcuts say. */
function markLookedUp(scanner: Scanner, notable: readonly Notable[]): void {
  const { declarations } = scanner;
  const names = new Set([...declarations.values()].flatMap(({ kind, name }) => (kind === "annotation" ? name : [])));
  const keys = notable.flatMap(({ values }) => annotationsAmong(scanner, values, names));
  declareMentioned(scanner);
  for (const key of keys) declarations.set(key, { ...declarations.get(key)!, isLookedUp: true });
}

export interface ScanOptions extends Pick<Scanner, "decorators" | "hooks"> {
  /** Overrides the source root. */
  readonly root: string | undefined;
}

function newScanner(
  ts: typeof TS,
  program: TS.Program,
  { root, decorators, hooks }: ScanOptions,
  report: Scanner["report"],
): Scanner {
  const consulted = new Set<string>();
  return {
    ts,
    program,
    checker: program.getTypeChecker(),
    layout: layoutOf(program, root),
    decorators,
    hooks,
    watchedCalls: watchedCallsOf(hooks),
    consulted,
    report(finding) {
      consulted.add(finding.at.file);
      report(finding);
    },
    inputs: new Set(),
    declarations: new Map(),
    identities: new Map(),
    keys: new Map(),
    symbols: new Map(),
    undeclared: [],
    wantMembers: new Set(),
    imported: new Map(),
    libraries: noLibraries(),
    digests: new Map(),
    variances: new Map(),
  };
}

/** Reads one file, and the types that it mentions, apart from the rest of its program. */
export function scanAlone(
  ts: typeof TS,
  program: TS.Program,
  options: ScanOptions,
  source: TS.SourceFile,
): { file: FileModel; types: Iterable<TypeDeclaration>; consulted: ReadonlySet<string> } {
  const scanner = newScanner(ts, program, options, () => {});
  const notable = nameTypes(scanner, source);
  const file = scanFile(scanner, source, notable);
  declareMentioned(scanner);
  ignoreCommentsIn(scanner, source);
  annotationsAmong(scanner, notable.values, new Set());
  return { file, types: scanner.declarations.values(), consulted: scanner.consulted };
}

/** Reads a program into plain data. */
export function scan(
  ts: typeof TS,
  program: TS.Program,
  options: ScanOptions,
  report: (finding: Finding) => void,
): { model: Model; readings: Partial<Readings> } {
  const scanner = newScanner(ts, program, options, report);
  const { layout } = scanner;
  const notable = layout.sources.map((file) => nameTypes(scanner, file));
  const files = layout.sources.map((file, index) => scanFile(scanner, file, notable[index]!));
  mentionOurDecorators(scanner);
  // A class that a decorator names may become a bean, wherever it comes from.
  const decorations = files.flatMap((file) => file.decorations);
  const named = decorations.flatMap(({ use }) => use.args.flatMap(partsOf));
  for (const value of named) for (const key of referencesOf(value)) scanner.wantMembers.add(key);
  declareMentioned(scanner);
  markLookedUp(scanner, notable);
  const libraries = reachLibraries(scanner, files);
  relateVersions(scanner);
  const types = new TypeIndex(scanner.declarations);
  const readings = options.hooks.map(({ finish }) => finish?.(scanner, [...libraries.files, ...files], types));
  const { outDir, declaration, composite } = program.getCompilerOptions();
  const emitsDeclarations = !!(declaration ?? composite);
  const detachable = detachableNamesIn(types);
  const roots = decorations.filter(({ use }) => use.key === "weftly#Application");
  const completed = layout.sources.map((source, index) =>
    merged(files[index]!, {
      loading: roots.length > 1 ? loadingOf(scanner, source, files[index]!) : undefined,
      detachments: detachmentsIn(scanner, source, detachable),
      exports: emitsDeclarations ? exportedClasses(scanner, source) : [],
    }),
  );
  const model: Model = {
    types,
    decorators: options.decorators,
    files: [...libraries.files, ...completed],
    calls: [...libraries.files, ...files].flatMap(({ calls }) => calls),
    decorations,
    ownClasses: files.flatMap(({ classes }) => classes.flatMap((key) => types.get(key) ?? [])),
    ignores: layout.sources.flatMap((source) => ignoreCommentsIn(scanner, source)),
    consulted: scanner.consulted,
    folder: layout.folder,
    sourceRoot: slashed(path.relative(layout.folder, layout.sourceRoot)),
    outDir: outDir && layout.relative(outDir),
    emitsDeclarations,
    entryPoints: emitsDeclarations ? entryPoints(scanner) : [],
    libraryScans: libraries.scans,
    inputs: [...libraries.inputs, ...scanner.inputs],
  };
  return { model, readings: Object.assign({}, ...readings) };
}
