// Lets processes share what one of them compiled. An entry that is damaged or cannot be read counts as absent, and one
// that cannot be written is done without: the cache only ever saves time.
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import v8 from "node:v8";
import { packageFolder, version } from "../../own-package.js";
import { once } from "../../once.js";
import { exists, stampOf } from "../live/disk-state.js";

const DIGEST_BYTES = 20;
const ENTRIES_KEPT = 24;
const LONGEST_WAIT_MS = 120_000;

const digestOf = (...parts: (string | Uint8Array)[]): Buffer =>
  parts.reduce((hash, part) => hash.update(part), createHash("sha1")).digest();

/** Tells this copy of Weftly, on this runtime, from every other. A linked checkout changes without a new version. */
const writer = once(() => {
  const folder = path.join(packageFolder, "dist/transformer");
  const code = fs.readdirSync(folder).map((name) => stampOf(path.join(folder, name)));
  return JSON.stringify([version, code, process.version, process.versions.bun]);
});

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Where tools keep their caches: in the nearest `node_modules`. `WEFTLY_CACHE` names another folder, or is `off`. */
export function cacheFolderFor(projectFolder: string): string | undefined {
  const chosen = process.env.WEFTLY_CACHE;
  if (chosen) return chosen === "off" ? undefined : path.resolve(chosen);
  const modules = path.join(projectFolder, "node_modules");
  if (exists(modules)) return path.join(modules, ".cache/weftly");
  return path.dirname(projectFolder) === projectFolder ? undefined : cacheFolderFor(path.dirname(projectFolder));
}

/** Readers see the old content or the new, never a part. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  const draft = `${file}.${randomUUID()}`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  try {
    fs.writeFileSync(draft, content);
    fs.renameSync(draft, file);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

function isHeld(lock: string): boolean {
  return (
    attempt(() => {
      const age = Date.now() - fs.statSync(lock).mtimeMs;
      const holder = Number(fs.readFileSync(lock, "utf8"));
      // A lock is empty for a moment after it is made. Signal 0 only asks whether the process exists.
      return holder > 0 ? age < LONGEST_WAIT_MS && process.kill(holder, 0) : age < 1000;
    }) ?? false
  );
}

/** The values that were worked out for one project, by key. */
export class DiskCache {
  readonly #folder: string | undefined;
  readonly #owner: string;

  /** `owner` is all that the values depend on besides their keys and the files that they name. */
  constructor(projectFolder: string, owner: unknown) {
    this.#folder = cacheFolderFor(projectFolder);
    this.#owner = JSON.stringify([projectFolder, owner]);
  }

  #fileOf(key: string, extension: string): string | undefined {
    return this.#folder && path.join(this.#folder, digestOf(this.#owner, key).toString("hex") + extension);
  }

  read<Value>(key: string): Value | undefined {
    const file = this.#fileOf(key, ".bin");
    if (!file) return undefined;
    return attempt(() => {
      const content = fs.readFileSync(file);
      const body = content.subarray(DIGEST_BYTES);
      const isOurs = digestOf(writer(), this.#owner, key, body).equals(content.subarray(0, DIGEST_BYTES));
      return isOurs ? (v8.deserialize(body) as Value) : undefined;
    });
  }

  write(key: string, value: unknown): void {
    const file = this.#fileOf(key, ".bin");
    if (!file) return;
    attempt(() => {
      const body = v8.serialize(value);
      writeAtomically(file, Buffer.concat([digestOf(writer(), this.#owner, key, body), body]));
      this.#removeOldEntries(path.dirname(file));
    });
  }

  #removeOldEntries(folder: string): void {
    const files = fs.readdirSync(folder).flatMap((name) => (name.endsWith(".bin") ? path.join(folder, name) : []));
    const byAge = files.map((file) => ({ file, time: fs.statSync(file).mtimeMs })).sort((a, b) => b.time - a.time);
    for (const { file } of byAge.slice(ENTRIES_KEPT)) fs.rmSync(file, { force: true });
  }

  /** Runs `work` while no other process does, so that test files which start together compile the project once. */
  inTurn<Result>(work: () => Result): Result {
    const lock = this.#fileOf("", ".lock");
    if (!lock) return work();
    attempt(() => fs.mkdirSync(path.dirname(lock), { recursive: true }));
    const take = (flag: string): boolean | undefined =>
      attempt(() => (fs.writeFileSync(lock, String(process.pid), { flag }), true));
    const pause = new Int32Array(new SharedArrayBuffer(4));
    while (!take("wx")) {
      if (!isHeld(lock)) {
        take("w");
        break;
      }
      Atomics.wait(pause, 0, 0, 20);
    }
    try {
      return work();
    } finally {
      attempt(() => fs.rmSync(lock, { force: true }));
    }
  }
}
