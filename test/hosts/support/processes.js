import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { repository } from "../../support/project.js";
import { notePrinted } from "../../support/reported.js";

export const weftly = path.join(repository, "dist/transformer/hosts/cli/main.js");
export const tspc = path.join(repository, "node_modules/ts-patch/bin/tspc.js");

// Without what `npm test` sets, which would point a nested npm at the checkout.
const inherited = Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name));
const environment = { ...Object.fromEntries(inherited), NO_COLOR: "1", FORCE_COLOR: undefined };

export function run(command, args, folder, env = {}) {
  const result = spawnSync(command, args, { cwd: folder, encoding: "utf8", env: { ...environment, ...env } });
  if (result.error) throw result.error;
  return { status: result.status, stdout: result.stdout, output: notePrinted(result.stdout + result.stderr) };
}

// These processes end before optimised code would pay for itself.
const shortLived = "--no-opt";

export function node(folder, ...args) {
  // Reading the certificates takes longer than Node's own start, and only npm needs them.
  return run(process.execPath, [shortLived, ...args], folder, { NODE_EXTRA_CA_CERTS: undefined });
}

/** Asserts that a command succeeded, and returns what it printed. */
export function succeeded({ status, output }) {
  expect(status, output).to.equal(0);
  return output;
}

export function failed({ status, output }) {
  expect(status, output).to.not.equal(0);
  return output;
}

/** Starts a compiler in watch mode, and calls `built` with what it printed for each build. */
export function startWatcher(folder, args, built) {
  const child = spawn(process.execPath, [shortLived, ...args], { cwd: folder, env: environment });
  let printed = "";
  const read = (chunk) => {
    const builds = (printed + chunk).split("Watching for file changes.");
    printed = builds.pop();
    builds.forEach((text) => built(notePrinted(text)));
  };
  child.stdout.on("data", read);
  child.stderr.on("data", read);
  child.on("exit", (status) => built(`${printed}\nThe watcher ended with status ${status}.`));
  return () => child.kill();
}

/** Starts a program that keeps running. `until` waits for a pattern in what it has printed since the last match. */
export function start(command, args, folder, env = {}) {
  const child = spawn(command, args, { cwd: folder, env: { ...environment, ...env } });
  const ended = once(child, "close");
  let unread = "";
  let notify = () => {};
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => notify((unread += chunk)));
  const until = (pattern) =>
    new Promise((resolve, reject) => {
      const fail = (why) => reject(new Error(`${why} before it printed ${pattern}:\n${unread}`));
      const timer = setTimeout(fail, 90_000, "Too much time passed");
      ended.then(() => (clearTimeout(timer), fail("The program ended")));
      notify = () => {
        const match = pattern.exec(unread);
        if (!match) return;
        const end = match.index + match[0].length;
        clearTimeout(timer);
        resolve(unread.slice(0, end));
        [unread, notify] = [unread.slice(end), () => {}];
      };
      notify();
    });
  return { child, until, ended, stop: () => (child.kill(), ended) };
}

export function onPath(...names) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find((file) => fs.existsSync(file));
}

/** Skips a test for want of a program, except in CI. */
export function skip(test, reason) {
  if (process.env.CI) throw new Error(reason);
  console.log(`Skipped: ${reason}`);
  test.skip();
}

export function newestNode(test) {
  return process.env.WEFTLY_LTS_NODE || skip(test, "WEFTLY_LTS_NODE does not name the newest LTS of Node.");
}
