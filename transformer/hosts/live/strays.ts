import path from "node:path";
import type { Config } from "../tsconfig.js";

const extensions = [".ts", ".tsx", ".mts", ".cts"];

/**
 * The files to take in along with one that the tsconfig leaves out. For a test that is all the tests: each may hold
 * an application whose aspects change shared classes, and those cannot be woven again once they are loaded.
 */
export function companionsOf(file: string, { ts, folder, options }: Config): string[] {
  const isTest = /(^|\/)(tests?|__tests__)\/|\.(test|spec)\.\w+$/.test(path.posix.relative(folder, file));
  if (!isTest) return [file];
  const excluded = ["**/node_modules", ...(options.outDir ? [options.outDir] : [])];
  const tests = ts.sys.readDirectory(folder, extensions, excluded, ["**/*.test.*", "**/*.spec.*", "test/*", "tests/*"]);
  const isOurs = (test: string): boolean => {
    const config = ts.findConfigFile(path.posix.dirname(test), ts.sys.fileExists);
    return config === undefined || path.posix.dirname(config).length <= folder.length;
  };
  return [file, ...tests.filter(isOurs)];
}
