// What a compilation learnt from the disk, as plain data, so that anybody can tell later whether it still holds.
import fs from "node:fs";

export interface DiskState {
  /** Every file that was read, with its stamp from just before. */
  readonly stamps: ReadonlyMap<string, string>;
  /** Every path that was looked for, and whether it was there. A new file can change what an import means. */
  readonly lookups: ReadonlyMap<string, boolean>;
}

function statsOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    // A path that leads through a file, or that may not be read, is as good as absent.
    return undefined;
  }
}

export const exists = (file: string): boolean => statsOf(file) !== undefined;

/** Changes whenever the file is written, replaced or removed. */
export function stampOf(file: string): string {
  const stats = statsOf(file);
  return stats ? `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size} ${stats.ino}` : "absent";
}

export function changedFiles({ stamps }: DiskState): string[] {
  return [...stamps].flatMap(([file, stamp]) => (stampOf(file) === stamp ? [] : file));
}

export function hasSameLookups({ lookups }: DiskState): boolean {
  return [...lookups].every(([file, wasThere]) => exists(file) === wasThere);
}

export const isUnchanged = (state: DiskState): boolean => changedFiles(state).length === 0 && hasSameLookups(state);

/** The scripts in and below a folder, which a tsconfig's `include` chooses from. */
export function scriptsBelow(folder: string, skipped: readonly string[], seen = new Set<string>()): string[] {
  const stats = statsOf(folder);
  // A symbolic link may lead back to a folder above it.
  if (!stats?.isDirectory() || skipped.includes(folder) || seen.has(fs.realpathSync.native(folder))) return [];
  seen.add(fs.realpathSync.native(folder));
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = `${folder}/${entry.name}`;
    if (/^(\.|node_modules$)/.test(entry.name)) return [];
    if (!entry.isDirectory() && /\.[cm]?[jt]sx?$/.test(entry.name)) return file;
    return entry.isFile() ? [] : scriptsBelow(file, skipped, seen);
  });
}
