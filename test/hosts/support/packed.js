// Weftly as users get it: packed, and installed outside the checkout. Installing needs the npm registry.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { repository, writeFiles } from "../../support/project.js";
import { run, succeeded } from "./processes.js";

let scratch, packed;

/** A new folder, above which there are no packages. */
export function emptyFolder() {
  if (!scratch) {
    scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "weftly-installed-")));
    process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));
  }
  return fs.mkdtempSync(path.join(scratch, "p"));
}

const quietNpm = { npm_config_audit: "false", npm_config_fund: "false", npm_config_prefer_offline: "true" };

/** Runs a command line as a user would type it. `install` checks the optional peers, which doubles an install's time. */
export const shell = (folder, command, env) =>
  run("sh", ["-c", command], folder, { ...quietNpm, npm_config_legacy_peer_deps: "true", ...env });

export const npm = (folder, ...args) => run("npm", args, folder, quietNpm);

export function tarball() {
  if (packed) return packed;
  const folder = emptyFolder();
  const printed = succeeded(npm(repository, "pack", "--ignore-scripts", "--silent", "--pack-destination", folder));
  return (packed = path.join(folder, printed.trim().split("\n").at(-1)));
}

/** A new package with these installed. */
export function install(...packages) {
  const folder = emptyFolder();
  writeFiles(folder, { "package.json": JSON.stringify({ name: "installed", private: true, type: "module" }) });
  const printed = succeeded(npm(folder, "install", ...packages));
  if (/ERESOLVE|peer dep|weftly@.*prepare/.test(printed)) throw new Error(`Installing gave a warning:\n${printed}`);
  return {
    folder,
    bin: (command) => fs.realpathSync(path.join(folder, "node_modules/.bin", command)),
    newFolder: () => fs.mkdtempSync(path.join(folder, "p")),
  };
}
