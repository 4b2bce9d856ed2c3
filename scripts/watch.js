// Builds after every edit. Any arguments go to mocha, which then runs after each build:
// `npm run watch -- test/aspects/advice.test.js`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";

process.chdir(path.join(import.meta.dirname, ".."));

const tests = process.argv.slice(2);
const folders = ["runtime", "transformer", ...(tests.length > 0 ? ["test", "fixtures"] : [])];
/** An editor or git writes several files at once. */
const QUIET_MS = 50;

async function succeeds(...args) {
  const [status] = await once(spawn(process.execPath, args, { stdio: "inherit" }), "exit");
  return status === 0;
}

let onEdit;
let watchers = [];

/** Watches each folder by itself, because a recursive watcher would also enter every `node_modules`. */
function watch(folder) {
  watchers.push(fs.watch(folder, () => onEdit()).on("error", () => onEdit()));
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory() && !/^(node_modules|dist|\..*)$/.test(entry.name)) watch(path.join(folder, entry.name));
  }
}

for (;;) {
  const edited = new Promise((resolve) => (onEdit = resolve));
  watchers.forEach((watcher) => watcher.close());
  watchers = [fs.watch(".", (_, name) => /^(package|tsconfig)\.json$/.test(name) && onEdit())];
  folders.forEach(watch);
  const built = await succeeds("scripts/build.js");
  if (built && tests.length > 0) await succeeds("node_modules/mocha/bin/mocha.js", ...tests);
  console.log(built ? "Built. Waiting for an edit." : "The build failed. Waiting for an edit.");
  await edited;
  await setTimeout(QUIET_MS);
}
