import path from "node:path";
import { wildcard } from "../../text/wildcard.js";
import { entriesOf, exists, type FolderEntry, statsOf } from "./file-system.js";

const isFile = (file: string): boolean => exists(file) && statsOf(file).isFile();

/**
 * The files below a folder that fit a pattern, as relative paths with forward slashes.
 * Only `*` and `**` are special, unlike in a glob, so brackets and parentheses in names are plain characters.
 */
export function matchingFiles(root: string, pattern: string): string[] {
  const walk = (name: string, [part, ...rest]: readonly string[]): string[] => {
    const folder = path.join(root, name);
    if (part === undefined) return isFile(folder) ? [name] : [];
    if (!part.includes("*")) return walk(path.posix.join(name, part), rest);
    const visible = entriesOf(folder).filter((entry) => part.startsWith(".") || !entry.name.startsWith("."));
    const descend = (entries: FolderEntry[], parts: readonly string[]): string[] =>
      entries.flatMap((entry) => walk(path.posix.join(name, entry.name), parts));
    if (part !== "**") {
      const fits = wildcard(part);
      return descend(
        visible.filter((entry) => fits(entry.name)),
        rest,
      );
    }
    // `**` follows no link to a folder, which could lead in a circle.
    const folders = visible.filter((entry) => entry.isDirectory());
    return [...walk(name, rest.length ? rest : ["*"]), ...descend(folders, [part, ...rest])];
  };
  return [...new Set(walk("", pattern.split("/")))];
}
