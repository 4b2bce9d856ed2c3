import path from "node:path";
import type { WeftlyOptions } from "../../compile.js";
import { commonFolder } from "../../scan/layout.js";
import type { Config } from "../tsconfig.js";

const extensions = [".ts", ".tsx", ".mts", ".cts"];

const testGlobs = ["**/*.test.*", "**/*.spec.*", "**/__tests__/**/*", "test/*", "tests/*"];

/** Whether a file is one of the tests that are always taken in together. `folder` is the project's. */
export function isAmongTests(file: string, folder: string): boolean {
  return /\.(test|spec)\.\w+$|(^|\/)__tests__\/|^tests?\/[^/]+$/.test(path.posix.relative(folder, file));
}

/**
 * The files to take in along with one that the tsconfig leaves out. For a test that is all the tests: each may hold
 * an application whose aspects change shared classes, and those cannot be woven again once they are loaded.
 */
export function companionsOf(file: string, { ts, folder, options }: Config): string[] {
  const isTest = /(^|\/)(tests?|__tests__)\/|\.(test|spec)\.\w+$/.test(path.posix.relative(folder, file));
  if (!isTest) return [file];
  const excluded = ["**/node_modules", ...(options.outDir ? [options.outDir] : [])];
  const tests = ts.sys.readDirectory(folder, extensions, excluded, testGlobs);
  const isOurs = (test: string): boolean => {
    const config = ts.findConfigFile(path.posix.dirname(test), ts.sys.fileExists);
    return config === undefined || path.posix.dirname(config).length <= folder.length;
  };
  return [file, ...tests.filter(isOurs)];
}

/** With no `rootDir`, packages count from the folder that all sources share, which an added test must not move. */
export function pinnedRoot({ options, fileNames, folder }: Config): WeftlyOptions {
  const sources = fileNames.filter((file) => !/\.d\.[cm]?ts$|\.json$/.test(file));
  return options.rootDir === undefined ? { root: commonFolder(sources, folder) } : {};
}

/** Why a file that the tsconfig leaves out cannot run: with it, a file that is loaded already would be woven otherwise. */
export function lateStrayMessage(stray: string, loaded: string, configPath: string): string {
  const [name, other, config] = [stray, loaded, configPath].map((one) => path.relative(process.cwd(), one));
  return `${name} changes how ${other} is woven, but that file is already loaded. Add it to "include" in ${config}.`;
}
