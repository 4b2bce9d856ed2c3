// The project's sources as Node asks for them, on whichever thread that is.
import { fileURLToPath, pathToFileURL } from "node:url";
import { FileCompiler } from "../file-compiler/file-compiler.js";
import { withInlineMap } from "../live/source-map.js";
import { SetupError } from "../setup-error.js";
import { warnOnce } from "../warn-once.js";
import { sourceRunnerForm } from "./form.js";

export const compiler = new FileCompiler(sourceRunnerForm, process.env.WEFTLY_TSCONFIG || undefined);

function compiled(file: string): ReturnType<FileCompiler["compile"]> {
  const { errors, warnings, configPath } = compiler.projectOf(file);
  warnOnce(warnings);
  if (!errors) return compiler.compile(file);
  // Test runners replace a loader's error with their own, so the findings are printed, and not only thrown.
  warnOnce(errors);
  const error = new SetupError(`${configPath} does not build: see the errors above.`);
  throw Object.assign(error, { stack: `${error.name}: ${error.message}` });
}

export const formatOf = (file: string): "commonjs" | "module" => compiled(file).format;

/** A file's output, with its source map inline. */
export function codeOf(file: string): string {
  const { code, map } = compiled(file);
  return withInlineMap(code, { ...map, sources: [pathToFileURL(file).href] });
}

/** The file at this address, if Weftly compiles it. */
export function sourceAt(url: string): string | undefined {
  const file = url.startsWith("file:") ? fileURLToPath(url) : undefined;
  return file && compiler.handles(file) ? file : undefined;
}

/** The address of the source that an import means. A query, which makes Node load a module afresh, is kept. */
export function sourceUrlOf(specifier: string, parentUrl: string | undefined): string | undefined {
  if (!parentUrl?.startsWith("file:")) return undefined;
  const [, name = specifier, query = ""] = /^(.+?)(\?.*)$/.exec(specifier) ?? [];
  const file = compiler.resolve(name, fileURLToPath(parentUrl));
  return file && pathToFileURL(file).href + query;
}
