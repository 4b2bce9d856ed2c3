// `weftly init --example`: a small service to start from.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { packageFolder } from "../../../own-package.js";
import { manifestIn } from "../../../scan/layout.js";
import { SetupError } from "../../setup-error.js";
import type { JsonFile } from "./json-file.js";
import { addScript, isListed } from "./set-up-scripts.js";
import { TextFile } from "./text-file.js";

const TEMPLATE = path.join(packageFolder, "examples/starter");
const PACKAGES = { "@electric-sql/pglite": "dependencies", "@types/node": "devDependencies" };

/** Each at the version that Weftly is tested with. */
function addPackages(manifest: JsonFile): void {
  const versions = manifestIn(packageFolder).devDependencies as Record<string, string>;
  for (const [name, list] of Object.entries(PACKAGES)) {
    if (!isListed(manifest, name)) manifest.set([list, name], versions[name], `added ${name} to ${list}`);
  }
}

/** Returns the example's files. The project must be one that has just been given the standard layout. */
export function addExample(manifest: JsonFile, configFile: JsonFile): TextFile[] {
  const isStandard =
    configFile.get("compilerOptions", "rootDir") === "src" && configFile.get("compilerOptions", "outDir") === "dist";
  if (!isStandard || manifest.get("type") !== "module") {
    throw new SetupError(
      "The example needs ES modules, compiled from src/ into dist/, but this tsconfig says otherwise. " +
        "Remove it, or run this in a new folder. Nothing was changed.",
    );
  }
  const types = (configFile.get("compilerOptions", "types") ?? []) as string[];
  if (!types.includes("node")) configFile.set(["compilerOptions", "types"], [...types, "node"], "added Node's types");
  // PGlite's declarations name types of Emscripten, which it does not install.
  if (!configFile.get("compilerOptions", "skipLibCheck"))
    configFile.set(["compilerOptions", "skipLibCheck"], true, "set skipLibCheck");
  addPackages(manifest);
  addScript(manifest, "dev", "weftly dev src/main.ts");
  addScript(manifest, "start", "node dist/main.js");
  addScript(manifest, "test", "node --import weftly/register --test test/accounts.test.ts");
  const names = ["src", "test"].flatMap((part) =>
    fs.readdirSync(path.join(TEMPLATE, part)).map((name) => path.join(part, name)),
  );
  return names.map((name) =>
    new TextFile(path.join(path.dirname(manifest.path), name)).replace(
      fs.readFileSync(path.join(TEMPLATE, name), "utf8"),
      "created",
    ),
  );
}

const LOCK_FILES = { "pnpm-lock.yaml": "pnpm", "yarn.lock": "yarn", "bun.lock": "bun", "package-lock.json": "npm" };

/** The package manager whose lock file lies in this folder or above. */
export function packageManagerOf(folder: string): string {
  const found = Object.entries(LOCK_FILES).find(([name]) => fs.existsSync(path.join(folder, name)))?.[1];
  return found ?? (path.dirname(folder) === folder ? "npm" : packageManagerOf(path.dirname(folder)));
}

export function installPackages(folder: string): void {
  const command = `${packageManagerOf(folder)} install`;
  console.log(`\nRunning "${command}".`);
  // On Windows the package managers are scripts, which only a shell can start.
  if (spawnSync(command, { cwd: folder, stdio: "inherit", shell: true }).status === 0) return;
  throw new SetupError(`The files are written, but "${command}" failed. Run it again before you build.`);
}
