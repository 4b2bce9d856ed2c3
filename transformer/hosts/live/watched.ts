// What a bundler must watch besides the modules that it loaded: any source may declare a bean or an aspect.
import fs from "node:fs";
import path from "node:path";
import type { Snapshot } from "./snapshot.js";

export function watchedFiles({ stamps, program }: Snapshot): string[] {
  return [...stamps.keys()]
    .filter((file) => {
      const source = program.getSourceFile(file);
      return !/[\\/]node_modules[\\/]/.test(file) && !(source && program.isSourceFileDefaultLibrary(source));
    })
    .map((file) => path.resolve(file));
}

/** Where a new source may appear. Never the project's whole folder, since the bundler writes there too. */
export function watchedFolders({ config }: Snapshot): string[] {
  const folders = Object.keys(config.wildcardDirectories ?? {}).flatMap((folder) => {
    if (path.relative(config.folder, folder) !== "") return [folder];
    const nested = config.fileNames.map((file) => path.posix.relative(config.folder, file).split("/"));
    return nested.filter((steps) => steps.length > 1 && steps[0] !== "..").map(([top]) => `${config.folder}/${top}`);
  });
  return [...new Set(folders)].filter((folder) => fs.existsSync(folder)).map((folder) => path.resolve(folder));
}

/** For a watcher that looks at one level only. */
export function withSubfolders(folder: string, skipped: readonly string[] = []): string[] {
  if (skipped.includes(folder) || !fs.existsSync(folder)) return [];
  const children = fs.readdirSync(folder, { withFileTypes: true });
  const nested = children.filter((child) => child.isDirectory() && !/^(\.|node_modules$)/.test(child.name));
  return [folder, ...nested.flatMap(({ name }) => withSubfolders(path.join(folder, name), skipped))];
}
