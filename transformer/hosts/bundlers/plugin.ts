// What all bundlers share. Sources are compiled in `load`, not `transform`: a bundler caches a transform's result
// until the file's text changes, but a file's output here also depends on aspects that it never imports.
import path from "node:path";
import type { UnpluginBuildContext, UnpluginContext, UnpluginOptions } from "unplugin";
import type { OutputForm } from "../live/emit-file.js";
import type { Snapshot } from "../live/snapshot.js";
import { watchedFiles, watchedFolders } from "../live/watched.js";
import { Workspace } from "../live/workspace.js";
import { compilerPath } from "../tsconfig.js";
import type { WeftlyPluginOptions } from "./options.js";

export type LoadContext = UnpluginBuildContext & UnpluginContext;

/** How one bundler differs from the others. */
export interface Habits {
  /** Called for each file that is loaded. `isFirst` is true once in a build for each project. */
  watch(context: LoadContext, snapshot: Snapshot, isFirst: boolean): void;
  /** Whether each file fails while the project has errors. Otherwise one does, and so the build. */
  failsEveryFile?(): boolean;
  /** Whether a source map names its file by an absolute path, rather than from its own folder. */
  readonly absoluteSources?: boolean;
}

export function workspaceFor(form: OutputForm, { tsconfig, ...options }: WeftlyPluginOptions = {}): Workspace {
  return new Workspace(form, tsconfig, options);
}

/** For a bundler that takes folders as it takes files. */
export function watchEverything(context: LoadContext, snapshot: Snapshot, isFirst: boolean): void {
  if (!isFirst) return;
  for (const file of [...watchedFiles(snapshot), ...watchedFolders(snapshot)]) context.addWatchFile(file);
}

/** A query such as `?worker_file` still means the file's code, but these ask for its text or address. */
function fileOf(id: string): string {
  return /[?&](raw|url|worker|sharedworker)(&|$)/.test(id) ? "" : id.replace(/\?.*/, "");
}

export function sharedHooks(workspace: Workspace, habits: Habits): UnpluginOptions {
  let seen = new WeakSet<Snapshot>();
  return {
    name: "weftly",
    enforce: "pre",
    buildStart() {
      seen = new WeakSet();
      workspace.refresh();
    },
    resolveId: (specifier, importer) => (importer ? workspace.resolve(specifier, fileOf(importer)) : undefined),
    loadInclude: (id) => workspace.handles(fileOf(id)),
    load(id) {
      const file = compilerPath(fileOf(id));
      const project = workspace.projectOf(file);
      const { code, map } = project.output(file);
      const { snapshot } = project;
      const isFirst = !seen.has(snapshot);
      seen.add(snapshot);
      habits.watch(this, snapshot, isFirst);
      if (snapshot.warnings && isFirst) this.warn(snapshot.warnings);
      if (snapshot.errors && (isFirst || habits.failsEveryFile?.())) this.error(snapshot.errors);
      return { code, map: { ...map, sources: [habits.absoluteSources ? path.resolve(file) : path.basename(file)] } };
    },
  };
}
