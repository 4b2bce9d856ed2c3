import path from "node:path";
import { scriptsBelow } from "../../live/disk-state.js";
import { compilerPath } from "../../tsconfig.js";

/** The project's own code, whose meaning a change of its module format would alter. Tools' configurations count too. */
export function sourcesIn(folder: string): string[] {
  return scriptsBelow(compilerPath(folder), []).filter((file) => !/\.d\.[cm]?ts$|\.[cm]js$/.test(path.basename(file)));
}
