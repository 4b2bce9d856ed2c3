import fs from "node:fs";
import path from "node:path";
import type TS from "typescript";
import { once, oncePer } from "../once.js";

/** Where the project's files lie. Paths are absolute, with forward slashes. */
export interface Layout {
  readonly folder: string;
  readonly sourceRoot: string;
  /** The files that this build emits, sorted by path. */
  readonly sources: readonly TS.SourceFile[];
  /** A path relative to `folder`. */
  readonly relative: (file: string) => string;
  readonly packageOf: (file: string) => Package;
  /** If the program holds several versions of a package: those, starting with the one that the project itself gets. */
  readonly versionsOf: (name: string) => readonly string[];
}

export interface Package {
  readonly name: string;
  readonly version?: string;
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

/** The package.json in a folder. It is empty if there is none to read. */
export function manifestIn(folder: string): Readonly<Record<string, unknown>> {
  // Most folders have none, and an exception takes far longer than asking.
  if (!fs.existsSync(`${folder}/package.json`)) return {};
  try {
    const text = fs.readFileSync(`${folder}/package.json`, "utf8").replace(/^\uFEFF/, "");
    return { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}

function packageIn(folder: string): Package | undefined {
  const { name, version } = manifestIn(folder);
  if (typeof name !== "string" || !name) return undefined;
  return { name, folder, version: typeof version === "string" ? version : undefined };
}

/** The package that code in `folder` gets by importing `name`. */
export function installedPackage(folder: string, name: string): Package | undefined {
  const parent = path.posix.dirname(folder);
  const found = packageIn(path.posix.join(folder, "node_modules", name));
  return found ?? (parent === folder || parent === "." ? undefined : installedPackage(parent, name));
}

function packagesWithSeveralVersions(folder: string, packages: readonly Package[]): Map<string, string[]> {
  const all = new Map<string, Set<string>>();
  for (const { name, version } of packages) if (version) all.set(name, (all.get(name) ?? new Set()).add(version));
  const several = [...all].filter(([, versions]) => versions.size > 1);
  return new Map(
    several.map(([name, versions]) => {
      const own = installedPackage(folder, name)?.version;
      return [name, [...versions].sort((a, b) => Number(b === own) - Number(a === own) || (a < b ? -1 : 1))];
    }),
  );
}

export function layoutOf(program: TS.Program, root: string | undefined): Layout {
  const options = program.getCompilerOptions();
  const absolute = (file: string): string => slashed(path.resolve(program.getCurrentDirectory(), file));
  const config = options["configFilePath"];
  const folder = typeof config === "string" ? path.posix.dirname(absolute(config)) : absolute(".");
  const sources = once(() =>
    program
      .getSourceFiles()
      .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file))
      .filter((file) => !file.fileName.endsWith(".json"))
      .sort((a, b) => (a.fileName < b.fileName ? -1 : 1)),
  );
  const declared = root ?? options.rootDir;
  const names = (): string[] => sources().map((file) => absolute(file.fileName));
  const sourceRoot = declared === undefined ? commonFolder(names(), folder) : slashed(path.resolve(folder, declared));

  const packageAt = oncePer((directory: string): Package => {
    const parent = path.posix.dirname(directory);
    const isTop = parent === directory || parent === ".";
    return packageIn(directory) ?? (isTop ? { name: "app", folder } : packageAt(parent));
  });
  const packageBelow = oncePer((directory: string) => packageAt(absolute(directory)));
  const packageOf = (file: string): Package => packageBelow(path.posix.dirname(slashed(file)));
  const packages = (): Package[] => program.getSourceFiles().map(({ fileName }) => packageOf(fileName));
  const versions = once(() => packagesWithSeveralVersions(folder, packages()));
  return {
    folder,
    sourceRoot,
    get sources() {
      return sources();
    },
    relative: (file) =>
      file.startsWith(`${folder}/`) && !file.includes("/../")
        ? file.slice(folder.length + 1)
        : slashed(path.relative(folder, absolute(file))),
    packageOf,
    versionsOf: (name) => versions().get(name) ?? [],
  };
}
