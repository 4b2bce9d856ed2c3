import path from "node:path";
import { moduleLocation, type Code } from "../../lower/code.js";
import type { TypeDeclaration } from "../../model/declarations.js";
import type { Linker } from "../../link/linker.js";

export const CONFIG_MODULE = "weftly/config/internal";

/** A `RootLocation`, from which the running program finds `classpath:`. Only for the root's own table. */
export function rootLocationCode({ model, files }: Linker, root: TypeDeclaration): Code {
  const absolute = (folder: string): string => path.resolve(model.folder, folder);
  const relative = (from: string, to: string): string =>
    path.relative(absolute(from), absolute(to)).replaceAll("\\", "/") || ".";
  const file = relative(model.sourceRoot, root.at.file);
  const emittedTo = model.outDir === undefined ? root.at.file : path.join(model.outDir, file);
  return {
    module: moduleLocation(!!files.get(root.at.file)?.commonJs),
    file,
    sourceRoot: model.sourceRoot || ".",
    fromOutput: relative(path.dirname(emittedTo), model.sourceRoot),
  };
}
