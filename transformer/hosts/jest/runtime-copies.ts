// Weftly's runtime ships as ES modules, which Jest's own `require` refuses by their path alone, whatever a transformer
// would make of them. So it is given CommonJS copies of them, and of the ES modules that they import.
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { once } from "../../once.js";
import { packageFolder, version } from "../../own-package.js";
import { cacheFolderFor, writeAtomically } from "../file-compiler/disk-cache.js";
import { isInModulePackage } from "../package-type.js";
import { transpileAlone } from "./commonjs.js";

/** Each copy has a folder of its own, because Jest tells a resolver only the folder that an import comes from. */
const originals = new Map<string, string>();

const temporaryFolder = once(() => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "weftly-"));
  process.on("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
});

/** The folder from which to resolve, if the import comes from Weftly's own code or from a copy. */
export function originalFolderOf(folder: string): string | undefined {
  return originals.get(folder) ?? (folder.startsWith(path.join(packageFolder, "dist") + path.sep) ? folder : undefined);
}

/** The file itself if `require` can load it, and otherwise its copy. */
export function requirable(file: string, projectFolder: string): string {
  if (!path.isAbsolute(file) || !(file.endsWith(".mjs") || (file.endsWith(".js") && isInModulePackage(file))))
    return file;
  const text = fs.readFileSync(file, "utf8");
  const digest = createHash("sha1").update([version, file, text].join("\n")).digest("hex");
  // Below a `node_modules`, Jest neither transforms a file nor counts it for coverage.
  const cache = cacheFolderFor(projectFolder) ?? temporaryFolder();
  const copy = path.join(cache, "jest/node_modules", digest, `${path.parse(file).name}.cjs`);
  if (!fs.existsSync(copy)) writeAtomically(copy, transpileAlone(file, text, "commonjs", projectFolder));
  const real = fs.realpathSync(copy);
  originals.set(path.dirname(real), path.dirname(file));
  return real;
}
