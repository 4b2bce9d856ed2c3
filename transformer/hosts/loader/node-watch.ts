// `node --watch` restarts only for the files that the program loaded. But a new component is one that nothing has
// loaded yet, and a project with errors loads none at all.
import fs from "node:fs";
import path from "node:path";
import { withSubfolders } from "../live/watched.js";
import { compiler } from "./sources.js";

/** Tells Node's watcher about all that the program's build read, and the folders in which a source may appear. */
export function reportToNodeWatch(): void {
  const entry = path.resolve(process.argv[1] ?? "");
  if (!process.env.WATCH_REPORT_DEPENDENCIES || !process.send || !compiler.handles(entry)) return;
  const { files, folders } = compiler.projectOf(entry).watched;
  // The watcher fails on a path that does not exist.
  process.send({
    "watch:require": [
      ...files.filter((file) => fs.existsSync(file)),
      ...folders.flatMap((folder) => withSubfolders(folder)),
    ],
  });
}
