// A project with no sources yet gets the layout that the README describes. `npm init` and `tsc --init` each leave
// half of it: the one says CommonJS, the other forbids `import` in CommonJS, and neither names a folder for output.
import type { Config } from "../../tsconfig.js";
import type { JsonFile } from "./json-file.js";
import { addScript } from "./set-up-scripts.js";

export function setUpNewProject(manifest: JsonFile, configFile: JsonFile, config: Config | undefined): void {
  const choseCommonJs = config !== undefined && config.options.module === config.ts.ModuleKind.CommonJS;
  if (!choseCommonJs && manifest.get("type") !== "module") {
    manifest.set(["type"], "module", 'set "type": "module", as the project has no sources yet');
  }
  const { rootDir, outDir, noEmit } = config?.options ?? {};
  const hasOwnLayout = rootDir ?? outDir ?? noEmit ?? config?.raw.include ?? config?.raw.files;
  if (hasOwnLayout !== undefined) return;
  if (config) {
    configFile.set(["compilerOptions", "rootDir"], "src");
    configFile.set(["compilerOptions", "outDir"], "dist");
    configFile.set(["include"], ["src"], "it now compiles src/ into dist/");
  }
  addScript(manifest, "dev", "weftly dev src/main.ts");
  addScript(manifest, "start", "node dist/main.js");
}
