// Which TypeScript the hosts that need no patching compile with.
import { createRequire } from "node:module";
import path from "node:path";
import type TS from "typescript";
import { once } from "../once.js";

interface MorphCommon {
  ts: typeof TS;
  getLibFiles(): readonly { fileName: string; text: string }[];
}

const requireFrom = (folder: string): NodeJS.Require => createRequire(path.join(folder, "package.json"));

/** The version of a package that resolves from this folder, if there is one. */
export function installedVersion(name: string, folder: string): string | undefined {
  try {
    return (requireFrom(folder)(`${name}/package.json`) as { version: string }).version;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "MODULE_NOT_FOUND") return undefined;
    throw error;
  }
}

/** Whether the project's own TypeScript is the native one, which has no transformer hook. */
export function hasNativeTypeScript(folder: string): boolean {
  return Number.parseInt(installedVersion("typescript", folder) ?? "0") >= 7;
}

/** TypeScript 7 names editions of the language that the bundled compiler would reject. It gets the nearest it knows. */
function withKnownEditions(tsconfig: string): string {
  return tsconfig.replace(/("target"\s*:\s*)?"es(20\d\d)[\w.]*"/gi, (written, target: string | undefined, year) => {
    if (Number(year) <= 2025) return written;
    return (target ? `${target}"es2025"` : '"esnext"').padEnd(written.length);
  });
}

/** The compiler inside ts-morph. It ships its standard library as strings, so its `sys` is taught to find them. */
const bundledCompiler = once((): typeof TS => {
  const morph = createRequire(import.meta.url).resolve("ts-morph");
  const { ts, getLibFiles } = createRequire(morph)("@ts-morph/common") as MorphCommon;
  const folder = path.dirname(ts.getDefaultLibFilePath({}));
  const library = new Map(getLibFiles().map(({ fileName, text }) => [path.join(folder, fileName), text]));
  const { readFile, fileExists } = ts.sys;
  ts.sys.readFile = (file, encoding) => {
    const text = library.get(path.normalize(file)) ?? readFile(file, encoding);
    return file.endsWith(".json") && text?.includes('"compilerOptions"') ? withKnownEditions(text) : text;
  };
  ts.sys.fileExists = (file) => library.has(path.normalize(file)) || fileExists(file);
  return ts;
});

/** The project's own TypeScript when it has a transformer hook, and otherwise the one inside ts-morph. */
export function compilerFor(folder: string): typeof TS {
  const usable = /^[56]\./.test(installedVersion("typescript", folder) ?? "");
  return usable ? (requireFrom(folder)("typescript") as typeof TS) : bundledCompiler();
}
