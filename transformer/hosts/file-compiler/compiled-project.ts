// A whole project's output as plain data, which a process can use without loading TypeScript.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { type DiskState, exists, isUnchanged, scriptsBelow, stampOf } from "../live/disk-state.js";
import type { Output } from "../live/emit-file.js";
import type { LiveProject } from "../live/live-project.js";
import type { Snapshot } from "../live/snapshot.js";
import { watchedFiles, watchedFolders } from "../live/watched.js";
import { withReferences } from "../tsconfig.js";

/** A place in a file's output that names a module. */
export interface Import {
  readonly specifier: string;
  /** The offset of its opening quote. */
  readonly start: number;
  /** The source that it means. An import of a package has none. */
  readonly file: string | undefined;
}

export interface CompiledSource extends Output {
  readonly format: "commonjs" | "module";
  readonly imports: readonly Import[];
}

/** The folders from which a tsconfig's globs choose, and a digest of the scripts that were in them. */
interface Listing {
  readonly folders: readonly string[];
  readonly skipped: readonly string[];
  readonly digest: string;
}

export interface CompiledProject extends DiskState {
  readonly configPath: string;
  readonly listing: Listing;
  /** A project with errors has no output. */
  readonly sources: ReadonlyMap<string, CompiledSource | undefined>;
  /** For each folder, the sources that its files' imports mean. */
  readonly imports: ReadonlyMap<string, ReadonlyMap<string, string>>;
  readonly errors: string;
  readonly warnings: string;
  readonly watched: { readonly files: readonly string[]; readonly folders: readonly string[] };
}

function digestOf({ folders, skipped }: Omit<Listing, "digest">): string {
  const scripts = folders.flatMap((folder) => scriptsBelow(folder, skipped));
  return createHash("sha1").update(scripts.sort().join("\n")).digest("hex");
}

/** Whether compiling the project again would give the same. */
export function isUpToDate(project: CompiledProject): boolean {
  return isUnchanged(project) && digestOf(project.listing) === project.listing.digest;
}

function listingOf({ config }: Snapshot): Listing {
  const { outDir } = config.options;
  const place = { folders: Object.keys(config.wildcardDirectories ?? {}), skipped: outDir ? [outDir] : [] };
  return { ...place, digest: digestOf(place) };
}

/** Which TypeScript is installed, and what referenced projects say, matter too, although the program never read them. */
function surroundingStamps({ config }: Snapshot): [string, string][] {
  const files = withReferences(config).map((each) => each.path);
  for (let folder = config.folder; folder !== path.dirname(folder); folder = path.dirname(folder)) {
    files.push(`${folder}/node_modules/typescript/package.json`);
  }
  return files.map((file) => [file, stampOf(file)]);
}

function importsOf(live: LiveProject, file: string, code: string): Import[] {
  return live.snapshot.config.ts.preProcessFile(code, true, true).importedFiles.map(({ fileName: specifier, pos }) => {
    const found = specifier.startsWith("node:") ? undefined : live.resolve(specifier, file);
    return { specifier, start: pos, file: found && exists(found) ? fs.realpathSync.native(found) : undefined };
  });
}

function sourcesOf(live: LiveProject, previous: CompiledProject | undefined): CompiledProject["sources"] {
  const { program, errors } = live.snapshot;
  if (errors) {
    const names = program.getSourceFiles().map(({ fileName }) => fileName);
    return new Map(names.filter((name) => live.emits(name)).map((name) => [name, undefined]));
  }
  const sources = new Map<string, CompiledSource>();
  for (const [file, output] of live.allOutputs()) {
    const known = previous?.sources.get(file);
    const imports = known?.code === output.code ? known.imports : importsOf(live, file, output.code);
    sources.set(file, { ...output, format: live.isCommonJs(file) ? "commonjs" : "module", imports });
  }
  return sources;
}

function importsByFolder(sources: CompiledProject["sources"]): CompiledProject["imports"] {
  const folders = new Map<string, Map<string, string>>();
  for (const [name, source] of sources) {
    const known = folders.get(path.posix.dirname(name)) ?? new Map<string, string>();
    folders.set(path.posix.dirname(name), known);
    for (const { specifier, file } of source?.imports ?? []) if (file) known.set(specifier, file);
  }
  return folders;
}

/** `previous` is what this function gave for the same project before. */
export function compiledProjectOf(live: LiveProject, previous: CompiledProject | undefined): CompiledProject {
  const { snapshot } = live;
  const { config, lookups, errors, warnings } = snapshot;
  const listing = listingOf(snapshot);
  const resolvesAlike = snapshot.resolvesAsBefore && previous?.listing.digest === listing.digest;
  const sources = sourcesOf(live, resolvesAlike ? previous : undefined);
  return {
    configPath: config.path,
    stamps: new Map([...surroundingStamps(snapshot), ...snapshot.stamps]),
    lookups,
    // A file that appeared while the project was compiled is in the listing, but not in the output.
    listing: live.listsSameFiles() ? listing : { ...listing, digest: "" },
    sources,
    imports: importsByFolder(sources),
    errors,
    warnings,
    watched: { files: watchedFiles(snapshot), folders: watchedFolders(snapshot) },
  };
}
