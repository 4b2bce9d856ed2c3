// The project's sources as Node asks for them, on whichever thread that is.
import fs from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Snapshot } from "../live/snapshot.js";
import { Workspace } from "../live/workspace.js";
import { SetupError } from "../setup-error.js";
import { compilerPath } from "../tsconfig.js";

export const workspace = new Workspace("node", process.env.WEFTLY_TSCONFIG || undefined);

const printed = new Set<string>();

/** Printed, not only thrown: test runners replace a loader's error with their own, and a thread's console is late. */
function printFindings({ errors, warnings }: Snapshot): void {
  for (const text of [warnings, errors]) {
    if (text && !printed.has(text)) fs.writeSync(process.stderr.fd ?? 2, `${text}\n`);
    printed.add(text);
  }
}

export function formatOf(file: string): "commonjs" | "module" {
  return workspace.projectOf(file).isCommonJs(file) ? "commonjs" : "module";
}

/** A file's output, with its source map inline. */
export function codeOf(file: string): string {
  const project = workspace.projectOf(file);
  const { code, map } = project.output(compilerPath(file));
  printFindings(project.snapshot);
  if (project.snapshot.errors) {
    const error = new SetupError(`${project.snapshot.config.path} does not build: see the errors above.`);
    throw Object.assign(error, { stack: `${error.name}: ${error.message}` });
  }
  const json = JSON.stringify({ ...map, sources: [pathToFileURL(file).href] });
  return `${code}//# sourceMappingURL=data:application/json;base64,${Buffer.from(json).toString("base64")}`;
}

/** The file at this address, if Weftly compiles it. */
export function sourceAt(url: string): string | undefined {
  const file = url.startsWith("file:") ? fileURLToPath(url) : undefined;
  return file && workspace.handles(file) ? file : undefined;
}

/** The address of the source that an import means. A query, which makes Node load a module afresh, is kept. */
export function sourceUrlOf(specifier: string, parentUrl: string | undefined): string | undefined {
  if (!parentUrl?.startsWith("file:")) return undefined;
  const [, name = specifier, query = ""] = /^(.+?)(\?.*)$/.exec(specifier) ?? [];
  const file = workspace.resolve(name, fileURLToPath(parentUrl));
  return file && pathToFileURL(file).href + query;
}
