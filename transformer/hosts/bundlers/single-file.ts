// What esbuild lacks for a bundle that runs on Node with no files around it.
import fs from "node:fs";
import path from "node:path";
import type { BuildOptions, OnLoadResult, PluginBuild } from "esbuild";
import { commonFolder } from "../../scan/layout.js";
import { pluginEntryOf } from "../plugin-entry.js";
import { SetupError } from "../setup-error.js";
import { findConfig, readConfig, withReferences } from "../tsconfig.js";
import type { WeftlyPluginOptions } from "./options.js";

const NAMESPACE = "weftly";

/** Makes a module's exports stand for the global names that the bundle's code uses. */
function inject(build: PluginBuild, name: string, load: () => OnLoadResult): void {
  const filter = new RegExp(`^${NAMESPACE}:${name}$`);
  build.initialOptions.inject = [...(build.initialOptions.inject ?? []), `${NAMESPACE}:${name}`];
  build.onResolve({ filter }, ({ path: id }) => ({ path: id, namespace: NAMESPACE, sideEffects: false }));
  build.onLoad({ filter, namespace: NAMESPACE }, load);
}

function isCommonJsForNode({ bundle, platform, format = "cjs" }: BuildOptions): boolean {
  return !!bundle && platform === "node" && format === "cjs";
}

/** esbuild leaves `import.meta.url` empty in CommonJS, and an application finds its resources by it. */
export function keepModuleUrl(build: PluginBuild): void {
  const { initialOptions } = build;
  if (!isCommonJsForNode(initialOptions) || initialOptions.define?.["import.meta.url"]) return;
  initialOptions.define = { ...initialOptions.define, "import.meta.url": "WEFTLY_MODULE_URL" };
  const contents = `import { pathToFileURL } from "node:url";
    export const WEFTLY_MODULE_URL = /* @__PURE__ */ pathToFileURL(__filename).href;`;
  inject(build, "module-url", () => ({ contents }));
}

function embeddedModule(
  globs: readonly string[],
  location: string | undefined,
  root: string | undefined,
): OnLoadResult {
  const { ts, options, folder, fileNames } = withReferences(readConfig(findConfig(location))).at(-1)!;
  const declared = root ?? (pluginEntryOf(options).root as string | undefined) ?? options.rootDir;
  const sources = fileNames.filter((file) => !/\.d\.[cm]?ts$|\.json$/.test(file));
  const sourceRoot = declared === undefined ? commonFolder(sources, folder) : path.resolve(folder, declared);
  const files = ts.sys.readDirectory(sourceRoot, undefined, undefined, globs);
  if (files.length === 0 || files.some((file) => path.relative(sourceRoot, file).startsWith(".."))) {
    throw new SetupError(`The globs in 'embed' must match files below the source root, ${sourceRoot}.`);
  }
  const entries = files.map((file) => [
    path.relative(sourceRoot, file).replaceAll(path.sep, "/"),
    fs.readFileSync(file, "base64"),
  ]);
  return {
    contents: `export const WEFTLY_EMBEDDED_FILES = ${JSON.stringify(Object.fromEntries(entries))};`,
    watchFiles: files,
  };
}

/** Writes the files that `globs` match into the bundle, where the runtime finds them as `classpath:` resources. */
export function embedFiles(
  build: PluginBuild,
  globs: readonly string[],
  { tsconfig, root }: WeftlyPluginOptions,
): void {
  const { bundle, packages, external = [], absWorkingDir } = build.initialOptions;
  if (!Array.isArray(globs) || globs.some((glob) => typeof glob !== "string")) {
    throw new SetupError(`Weftly's option 'embed' cannot be ${JSON.stringify(globs)}. Give it a list of globs.`);
  }
  if (!bundle || packages === "external" || external.some((name) => /^weftly($|[/*])/.test(name))) {
    throw new SetupError(
      "Weftly's option 'embed' needs weftly inside the bundle. Set bundle: true, and do not make it external.",
    );
  }
  inject(build, "embedded-files", () => embeddedModule(globs, tsconfig ?? absWorkingDir, root));
}
