// `weftly/loader`, for the bundlers that take webpack's loaders but not its plugins: Turbopack and Rspack.
import path from "node:path";
import type { CompiledSource } from "../file-compiler/compiled-project.js";
import { FileCompiler } from "../file-compiler/file-compiler.js";
import type { SourceMap } from "../live/source-map.js";
import type { WeftlyPluginOptions } from "./options.js";

export type { WeftlyPluginOptions };

/** The part of webpack's loader API that Turbopack has too. */
interface LoaderContext {
  readonly resourcePath: string;
  /** The build under way. Turbopack has none. */
  readonly _compilation?: object;
  getOptions(): WeftlyPluginOptions;
  addDependency(file: string): void;
  addContextDependency(folder: string): void;
  emitWarning(warning: Error): void;
  callback(error: Error | null, code?: string, map?: SourceMap): void;
}

interface Session {
  readonly compiler: FileCompiler;
  build?: WeakRef<object>;
  warned?: string;
}

/** A loader has no object of its own to live in. By its options. */
const sessions = new Map<string, Session>();

function sessionOf(context: LoaderContext): Session {
  const key = JSON.stringify(context.getOptions());
  const { tsconfig, ...options } = context.getOptions();
  const session = sessions.get(key) ?? { compiler: new FileCompiler({ consumer: "bundler" }, tsconfig, options) };
  sessions.set(key, session);
  const build = context._compilation;
  if (!build || session.build?.deref() !== build) session.compiler.refresh();
  session.build = build && new WeakRef(build);
  return session;
}

/** A loader has no say in resolving, so each import of a source names the very file: `./x.ts` for `./x.js`. */
function withResolvedImports({ code, imports }: CompiledSource, importer: string): string {
  return imports
    .toSorted((a, b) => b.start - a.start)
    .reduce((text, { specifier, start, file }) => {
      if (!file || !text.startsWith(specifier, start + 1)) return text;
      const relative = path.relative(path.dirname(importer), file).replaceAll(path.sep, "/");
      const named = JSON.stringify(relative.startsWith("../") ? relative : `./${relative}`);
      return text.slice(0, start) + named + text.slice(start + specifier.length + 2);
    }, code);
}

/** The loader. It compiles the project's TypeScript, so it must be the first to see a source. */
export default function weftly(this: LoaderContext, text: string): void {
  const file = this.resourcePath;
  const session = sessionOf(this);
  if (!session.compiler.handles(file)) return this.callback(null, text);
  // The bundler keeps a module until one of its dependencies changes, and any source may declare an aspect.
  const { files, folders } = session.compiler.projectOf(file).watched;
  const isInFolders = (read: string): boolean => folders.some((folder) => read.startsWith(folder + path.sep));
  for (const read of files) if (!isInFolders(read)) this.addDependency(read);
  for (const folder of folders) this.addContextDependency(folder);
  const compiled = session.compiler.compile(file);
  if (compiled.warnings && session.warned !== compiled.warnings) this.emitWarning(new Error(compiled.warnings));
  session.warned = compiled.warnings;
  this.callback(null, withResolvedImports(compiled, file), compiled.map);
}
