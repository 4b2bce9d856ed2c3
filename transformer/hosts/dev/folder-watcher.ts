import fs from "node:fs";
import path from "node:path";

function nearestExisting(folder: string): string {
  return fs.existsSync(folder) || path.dirname(folder) === folder ? folder : nearestExisting(path.dirname(folder));
}

/** Watches folders and not files, because editors save by replacing a file, and a file may not exist yet. */
export class FolderWatcher {
  readonly #changed: (file: string) => void;
  /** By path and inode: a folder that was deleted and made again needs a new watcher. */
  readonly #watchers = new Map<string, fs.FSWatcher>();

  constructor(changed: (file: string) => void) {
    this.#changed = changed;
  }

  /** Watches exactly these folders, without their subfolders. For one that is absent, it watches the one above. */
  watch(folders: Iterable<string>): void {
    const unwanted = new Set(this.#watchers.keys());
    for (const folder of new Set([...new Set(folders)].map(nearestExisting))) {
      const stats = fs.statSync(folder, { throwIfNoEntry: false });
      const key = `${folder} ${stats?.ino} ${stats?.birthtimeMs}`;
      if (!unwanted.delete(key)) this.#add(key, folder);
    }
    for (const key of unwanted) {
      this.#watchers.get(key)?.close();
      this.#watchers.delete(key);
    }
  }

  #add(key: string, folder: string): void {
    try {
      const watcher = fs.watch(folder, (_event, name) => this.#changed(path.join(folder, name ?? "")));
      // Windows reports a deleted folder as an error.
      this.#watchers.set(
        key,
        watcher.on("error", () => this.#changed(folder)),
      );
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    }
  }
}
