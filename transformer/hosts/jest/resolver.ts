// Jest's module resolver.
import fs from "node:fs";
import path from "node:path";
import { isInstalled } from "../live/workspace.js";
import { compilers } from "./compilers.js";
import { scannedFile } from "./scanned-files.js";
import { originalFolderOf, requirable } from "./runtime-copies.js";

interface ResolverOptions {
  readonly basedir: string;
  readonly rootDir?: string;
  readonly conditions?: readonly string[];
  defaultResolver(request: string, options: ResolverOptions): string;
}

/** `./x.js` means `./x.ts`. This is by far the commonest case, and needs no compiler. */
function sourceBeside(request: string, folder: string): string | undefined {
  if (!/^\.\.?\/.*\.[cm]?jsx?$/.test(request)) return undefined;
  const source = path.resolve(folder, request.replace(/js(x?)$/, "ts$1"));
  const found = [source, `${source}x`].find((file) => fs.existsSync(file));
  return found && fs.realpathSync(found);
}

function fromProject(request: string, options: ResolverOptions): string {
  const { basedir, defaultResolver } = options;
  const { commonjs, module } = compilers();
  const known =
    sourceBeside(request, basedir) ?? commonjs.knownImport(request, basedir) ?? module.knownImport(request, basedir);
  if (known) return known;
  try {
    return defaultResolver(request, options);
  } catch (error) {
    // The tsconfig's `paths` may know it. Jest does not say which file is asking, but only its folder matters.
    const source = commonjs.resolve(request, path.join(basedir, "index.ts"));
    if (source) return source;
    throw error;
  }
}

/** Jest calls this for every import. */
export function sync(request: string, options: ResolverOptions): string {
  const scanned = scannedFile(request, options.basedir);
  if (scanned) return scanned;
  const original = originalFolderOf(options.basedir);
  if (!original)
    return isInstalled(`${options.basedir}/`)
      ? options.defaultResolver(request, options)
      : fromProject(request, options);
  const found = options.defaultResolver(request, { ...options, basedir: original });
  return options.conditions?.includes("import") ? found : requirable(found, options.rootDir ?? process.cwd());
}
