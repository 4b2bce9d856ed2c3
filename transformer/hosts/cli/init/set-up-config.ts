import { type PluginEntry, transformerName } from "../../plugin-entry.js";
import { SetupError } from "../../setup-error.js";
import type { Config } from "../../tsconfig.js";
import { JsonFile } from "./json-file.js";

/** A project that starts with Weftly has no calls yet that rely on an annotation doing nothing. */
const transformer = { transform: transformerName, transformProgram: true, unmanaged: "error" };
const editor = { name: "weftly/editor" };
const plugins = ["compilerOptions", "plugins"];

export function starterConfig(file: JsonFile): JsonFile {
  const options = { target: "ES2022", module: "NodeNext", strict: true, skipLibCheck: true, sourceMap: true };
  const compilerOptions = { ...options, rootDir: "src", outDir: "dist", plugins: [transformer, editor] };
  file.set([], { compilerOptions, include: ["src"] }, "created, to compile src/ into dist/");
  return file;
}

/** Lists the transformer and the editor plugin, unless the tsconfig has or inherits them. */
export function addPlugins(config: Config): JsonFile {
  const file = new JsonFile(config.path);
  const own = file.get(...plugins) ?? undefined;
  const entries = own ?? config.options.plugins ?? [];
  if (!Array.isArray(entries)) throw new SetupError(`compilerOptions.plugins in ${config.path} must be a list.`);
  const index = entries.findIndex((entry?: PluginEntry) => entry?.transform === transformerName);
  const hasTransformer = (entries[index] as PluginEntry | undefined)?.transformProgram === true;
  const hasEditor = entries.some((entry?: PluginEntry) => entry?.name === editor.name);
  if (hasTransformer && hasEditor) return file;

  // A tsconfig's own list replaces the one that it inherits.
  if (!own) file.set(plugins, entries, entries.length > 0 ? "copied the plugins that it inherits" : undefined);
  if (index < 0) file.set([...plugins, -1], transformer, `added the plugin ${transformerName}`);
  else if (!hasTransformer) {
    file.set([...plugins, index, "transformProgram"], true, `set transformProgram on ${transformerName}`);
  }
  if (!hasEditor) file.set([...plugins, -1], editor, `added the plugin ${editor.name}`);
  return file;
}
