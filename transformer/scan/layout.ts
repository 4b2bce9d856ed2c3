import fs from "node:fs";
import path from "node:path";
import type TS from "typescript";

/** Where the project's files lie. Paths are absolute, with forward slashes. */
export interface Layout {
  readonly folder: string;
  readonly sourceRoot: string;
  /** The files that this build emits, sorted by path. */
  readonly sources: readonly TS.SourceFile[];
  /** A path relative to `folder`. */
  readonly relative: (file: string) => string;
  readonly packageOf: (file: string) => Package;
}

export interface Package {
  readonly name: string;
  readonly folder: string;
}

export const slashed = (file: string): string => file.replaceAll("\\", "/");

export function withoutExtension(file: string): string {
  return file.replace(/(\.d)?\.[cm]?[jt]sx?$/, "");
}

export function commonFolder(files: readonly string[], fallback: string): string {
  let common = files[0] ? path.posix.dirname(files[0]) : fallback;
  for (const file of files) {
    while (!file.startsWith(`${common}/`) && common !== path.posix.dirname(common)) common = path.posix.dirname(common);
  }
  return common;
}

function packageName(folder: string): string | undefined {
  try {
    const text = fs.readFileSync(`${folder}/package.json`, "utf8").replace(/^\uFEFF/, "");
    const { name } = JSON.parse(text) as { name?: unknown };
    return typeof name === "string" ? name : undefined;
  } catch {
    return undefined;
  }
}

export function layoutOf(program: TS.Program, root: string | undefined): Layout {
  const options = program.getCompilerOptions();
  const absolute = (file: string): string => slashed(path.resolve(program.getCurrentDirectory(), file));
  const config = options["configFilePath"];
  const folder = typeof config === "string" ? path.posix.dirname(absolute(config)) : absolute(".");
  const sources = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file))
    .filter((file) => !file.fileName.endsWith(".json"))
    .sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
  const declared = root ?? options.rootDir;
  const names = (): string[] => sources.map((file) => absolute(file.fileName));
  const sourceRoot = declared === undefined ? commonFolder(names(), folder) : slashed(path.resolve(folder, declared));

  const packages = new Map<string, Package>();
  const packageAt = (directory: string): Package => {
    let found = packages.get(directory);
    if (!found) {
      const name = packageName(directory);
      const parent = path.posix.dirname(directory);
      if (name) found = { name, folder: directory };
      else found = parent === directory || parent === "." ? { name: "app", folder } : packageAt(parent);
      packages.set(directory, found);
    }
    return found;
  };
  return {
    folder,
    sourceRoot,
    sources,
    relative: (file) =>
      file.startsWith(`${folder}/`) && !file.includes("/../")
        ? file.slice(folder.length + 1)
        : slashed(path.relative(folder, absolute(file))),
    packageOf: (file) => packageAt(path.posix.dirname(absolute(file))),
  };
}
