import { spawn } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { Config } from "../tsconfig.js";

/** Starts the project's TypeScript 7, which checks types in a process of its own while Weftly works in this one. */
export function passesNativeCheck({ folder, path: configPath }: Config): Promise<boolean> {
  const manifest = createRequire(path.join(folder, "package.json")).resolve("typescript/package.json");
  const { bin } = JSON.parse(fs.readFileSync(manifest, "utf8")) as { bin?: { tsc?: string } };
  if (!bin?.tsc) return Promise.resolve(false);
  const args = [path.resolve(manifest, "..", bin.tsc), "--noEmit", "-p", configPath];
  const child = spawn(process.execPath, args, { stdio: "ignore" });
  return new Promise((resolve) =>
    child.on("error", () => resolve(false)).on("exit", (status) => resolve(status === 0)),
  );
}
