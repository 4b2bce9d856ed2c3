// Finds the libraries that a project imports from or scans, and how its tables can reach their classes.
import path from "node:path";
import type { AnnotationUse, ClassSource } from "../../model/declarations.js";
import { CLASS_LIST, libraryPath } from "../../model/library.js";
import type { FileModel } from "../../model/model.js";
import type { TypeKey } from "../../model/types.js";
import { option, stringsOf } from "../../model/values.js";
import { declareMentioned } from "../declarations.js";
import { followInstalledVersions } from "../package-versions.js";
import type { Scanner } from "../scanner.js";
import { loadModule, type LoadedModule } from "./load.js";
import { followMovedTypes } from "./moved-types.js";
import { readPlainTypes } from "./plain-types.js";
import { reportUnfitPackages } from "./unfit-packages.js";

/** A library's module, and a specifier with which the project can import it. */
interface Door {
  readonly module: LoadedModule;
  readonly specifier: string;
}

/** The declaration file behind a specifier. A relative one starts from the project's folder. */
function resolve({ ts, program, layout }: Scanner, specifier: string): string | undefined {
  const mode = layout.sources[0]?.impliedNodeFormat;
  const from = `${layout.folder}/index.ts`;
  const { resolvedModule } = ts.resolveModuleName(
    specifier,
    from,
    program.getCompilerOptions(),
    ts.sys,
    undefined,
    undefined,
    mode,
  );
  if (!resolvedModule) return undefined;
  // A referenced project's source stands for its output.
  const file = resolvedModule.resolvedFileName;
  const owner = program
    .getResolvedProjectReferences()
    ?.find((reference) => reference?.commandLine.fileNames.includes(file));
  return owner
    ? ts.getOutputFileNames(owner.commandLine, file, false).find((name) => /\.d\.[cm]?ts$/.test(name))
    : file;
}

const javascriptOf = (declarations: string): string => declarations.replace(/\.d\.([cm]?)ts$/, ".$1js");

/** Specifiers that might lead straight to a module, past the entry point. */
function deepSpecifiers({ layout }: Scanner, door: Door, module: LoadedModule): string[] {
  const target = javascriptOf(module.fileName);
  const sideways = path.posix.join(
    path.posix.dirname(door.specifier),
    path.posix.relative(path.posix.dirname(door.module.fileName), target),
  );
  if (door.specifier.startsWith(".")) return [sideways.startsWith("../") ? sideways : `./${sideways}`];
  return [
    `${module.library}/${path.posix.relative(layout.packageOf(target).folder, target)}`,
    sideways,
    sideways.replace(/\.js$/, ""),
  ];
}

function sourceThrough(scanner: Scanner, doors: readonly Door[], key: TypeKey): ClassSource | undefined {
  for (const { module, specifier } of doors) {
    const exported = module.exports.find(([, exportedKey]) => exportedKey === key);
    if (exported) return { kind: "package", specifier, path: [exported[0]] };
    if (module.listed?.includes(key)) return { kind: "listed", specifier, list: CLASS_LIST };
  }
  const home = scanner.libraries.homes.get(key);
  const door = home && doors.find(({ module }) => module.library === home.module.library);
  if (!door || !home.exported) return undefined;
  const specifier = deepSpecifiers(scanner, door, home.module).find(
    (deep) => resolve(scanner, deep) === home.module.fileName,
  );
  return specifier === undefined ? undefined : { kind: "package", specifier, path: home.exported.split(".") };
}

function scannedSpecifiers(uses: readonly AnnotationUse[]): string[] {
  return uses
    .filter(({ key }) => key === "weftly#ComponentScan")
    .flatMap(({ args: [argument] }) =>
      stringsOf(argument?.kind === "object" ? option(argument, "basePackages") : argument),
    )
    .filter((where) => !where.startsWith("."));
}

function fileModelOf({ layout }: Scanner, module: LoadedModule): FileModel {
  const { library, file, fileName, outDir, id, folders, classes, calls } = module;
  const rootOf = (name: string): string => path.posix.join(name, "..", ...folders.map(() => ".."));
  const declarationFile = path.posix.relative(layout.packageOf(fileName).folder, fileName);
  return {
    path: libraryPath(library, file),
    id,
    folders,
    library,
    libraryRoots: [...new Set([rootOf(file), rootOf(declarationFile), outDir ?? rootOf(file)])],
    classes,
    calls,
    decorations: [],
    constructions: [],
    imports: [],
    detachments: [],
    exports: [],
  };
}

export interface ReachedLibraries {
  readonly files: FileModel[];
  readonly scans: Map<string, string[]>;
  /** The declaration files that were read although the program does not hold them. */
  readonly inputs: string[];
}

/** Completes the model with the libraries that `files` lead to. */
export function reachLibraries(scanner: Scanner, files: readonly FileModel[]): ReachedLibraries {
  const { declarations, libraries, imported, program } = scanner;
  const uses = files.flatMap(({ decorations }) => decorations.map(({ use }) => use));
  const doors = new Map<string, Door | undefined>();
  const open = (specifier: string): void => {
    if (doors.has(specifier)) return;
    const fileName = resolve(scanner, specifier);
    const module = fileName && /\.d\.[cm]?ts$/.test(fileName) ? loadModule(scanner, fileName) : undefined;
    doors.set(specifier, module && { module, specifier });
  };
  const scanned = new Set(scannedSpecifiers(uses));
  scanned.forEach(open);
  readPlainTypes(scanner, []);
  for (const [key, source] of imported)
    if (libraries.homes.has(key) && source.kind === "package") open(source.specifier);
  // What a subpath scans may be listed by the package's main entry point.
  for (const door of [...doors.values()])
    if (door?.specifier.startsWith(`${door.module.library}/`)) open(door.module.library);
  // A library may build on others. Iterating a map also visits what is added on the way.
  for (const module of libraries.modules.values()) {
    for (const { origin, source, annotations } of module?.types ?? []) {
      if (origin === "library" && source && "specifier" in source) open(source.specifier);
      if (origin === "project")
        for (const specifier of scannedSpecifiers(annotations)) open((scanned.add(specifier), specifier));
    }
  }
  const opened = [...doors.values()].flatMap((door) => door ?? []);
  readPlainTypes(
    scanner,
    opened.map(({ module }) => module),
  );
  followInstalledVersions(scanner);
  declareMentioned(scanner);
  followMovedTypes(scanner);
  for (const [key, type] of libraries.hearsay) {
    const own = declarations.get(key);
    declarations.set(
      key,
      own ? { ...own, members: own.members ?? type.members, source: own.source ?? type.source } : type,
    );
  }
  for (const key of libraries.homes.keys()) {
    const type = declarations.get(key)!;
    if (!type.source) declarations.set(key, { ...type, source: sourceThrough(scanner, opened, key) });
  }
  reportUnfitPackages(scanner, uses);

  const modules = [...libraries.modules.values()].flatMap((module) => module ?? []);
  const covered = ({ module }: Door): string[] =>
    [...(module.listed ?? []), ...module.exports.map(([, key]) => key)].flatMap((key) => {
      const home = libraries.homes.get(key)?.module;
      return home?.library === module.library ? libraryPath(home.library, home.file) : [];
    });
  return {
    files: modules.map((module) => fileModelOf(scanner, module)).sort((a, b) => (a.path < b.path ? -1 : 1)),
    scans: new Map(
      opened.filter(({ specifier }) => scanned.has(specifier)).map((door) => [door.specifier, covered(door)]),
    ),
    inputs: modules
      .map(({ fileName }) => fileName)
      .filter((name) => !name.includes("/node_modules/") && !program.getSourceFile(name)),
  };
}
