import fs from "node:fs";
import path from "node:path";
import { wildcard } from "../../text/wildcard.js";

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code!)) return [];
    throw error;
  }
}

function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}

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
    const descend = (entries: fs.Dirent[], parts: readonly string[]): string[] =>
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
