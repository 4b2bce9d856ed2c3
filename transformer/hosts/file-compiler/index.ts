// `weftly/compiler`: what a bundler, a test runner or a runtime needs in order to run a Weftly project.
import type { WeftlyPluginOptions } from "../bundlers/options.js";
import type { SourceMap } from "../live/source-map.js";
import { SetupError } from "../setup-error.js";
import { FileCompiler } from "./file-compiler.js";

export { CompileError } from "./compile-error.js";
export type { SourceMap };

/** Options of {@link createCompiler}. Weftly's own, such as `strict`, override those of its entry in the tsconfig. */
export interface CompilerOptions extends WeftlyPluginOptions {
  /** The module format of the output. By default it is the one that the tsconfig gives each file. */
  format?: "module" | "commonjs";
  /** Makes advice run as it is written, which is slower, but lets debuggers and coverage tools follow it. */
  debug?: boolean;
  /** By default each `compile` looks for edits first. With `true`, only `refresh` does: call it before each build. */
  manualRefresh?: boolean;
}

/** One file, wired and woven, as JavaScript. */
export interface CompiledFile {
  readonly code: string;
  readonly map: SourceMap;
  readonly format: "module" | "commonjs";
  /** The warnings of the file's whole project, as `tsc` prints them, or `""`. */
  readonly warnings: string;
}

/** Compiles the files of any number of projects. Each file belongs to the nearest `tsconfig.json` above it. */
export interface Compiler {
  /** Whether to give this absolute path to `compile`. That is any TypeScript outside `node_modules`, and woven JavaScript. */
  handles(file: string): boolean;
  /**
   * A file's output. It also depends on aspects that the file never imports, so do not cache it by the file's text.
   * Types are not checked.
   * @throws CompileError when the file's project has a syntax error, or Weftly finds an error in it.
   */
  compile(file: string): CompiledFile;
  /** The source that an import means, as `./x.js` means `./x.ts`. For a package it is `undefined`. */
  resolve(specifier: string, importer: string): string | undefined;
  /** Looks for edits. Returns the files, of those that `compile` was asked for, whose output has changed. */
  refresh(): string[];
  /** What to watch, also after a failed `compile`: the files that were read, and the folders where a source may appear. */
  watched(): { files: string[]; folders: string[] };
}

/**
 * Makes a compiler that stays warm between files and edits.
 *
 * @example
 * const { code, map } = createCompiler({ format: "module" }).compile("src/main.ts");
 */
export function createCompiler(options: CompilerOptions = {}): Compiler {
  const { format, debug, manualRefresh, tsconfig, ...weftly } = options;
  if (format !== undefined && format !== "module" && format !== "commonjs") {
    throw new SetupError(`The option 'format' cannot be ${JSON.stringify(format)}. Give it "module" or "commonjs".`);
  }
  const compiler = new FileCompiler({ consumer: format ?? "node", plain: debug }, tsconfig, weftly);
  const stale = new Set<string>();
  const lookForEdits = (): void => compiler.refresh().forEach((file) => stale.add(file));
  return {
    handles: (file) => compiler.handles(file),
    compile(file) {
      if (!manualRefresh) lookForEdits();
      const { code, map, format, warnings } = compiler.compile(file);
      return { code, map: structuredClone(map), format, warnings };
    },
    resolve: (specifier, importer) => compiler.resolve(specifier, importer),
    refresh() {
      lookForEdits();
      const files = [...stale];
      stale.clear();
      return files;
    },
    watched: () => ({
      files: compiler.projects.flatMap(({ watched }) => watched.files),
      folders: compiler.projects.flatMap(({ watched }) => watched.folders),
    }),
  };
}
