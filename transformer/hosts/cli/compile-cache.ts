// Compiling TypeScript's own code is a quarter of a short build. Node can keep the result from version 22.1.
import Module, { createRequire } from "node:module";
import path from "node:path";
import v8 from "node:v8";
import vm from "node:vm";
import { DiskCache } from "../file-compiler/disk-cache.js";
import { stampOf } from "../live/disk-state.js";

interface CommonJsModule {
  readonly exports: object;
  _compile(source: string, filename: string, ...rest: unknown[]): unknown;
}

/** Makes an older Node keep the compiler's code in Weftly's cache for `folder`. */
export function cacheCompilerCode(folder: string): void {
  const prototype = Module.prototype as unknown as CommonJsModule;
  const { _compile: compile } = prototype;
  prototype._compile = function (source, filename, ...rest) {
    if (path.basename(filename) !== "typescript.js") return compile.call(this, source, filename, ...rest);
    const cache = new DiskCache(folder, [stampOf(filename), v8.cachedDataVersionTag()]);
    const cachedData = cache.read<Buffer>(filename);
    const script = new vm.Script(Module.wrap(source), { filename, cachedData });
    // At the end, the data also holds the functions that were compiled on their first call.
    if (!cachedData) process.once("exit", () => cache.write(filename, script.createCachedData()));
    const { exports } = this;
    return script
      .runInThisContext()
      .call(exports, exports, createRequire(filename), this, filename, path.dirname(filename));
  };
}
