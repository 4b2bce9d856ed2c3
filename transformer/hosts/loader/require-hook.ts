// Before `module.registerHooks`, `require` could only be taught through its private parts.
import Module from "node:module";
import { codeOf, compiler, formatOf } from "./sources.js";

interface Loading {
  filename?: string;
  _compile(code: string, file: string, format: "commonjs"): void;
}

type Extension = (module: Loading, file: string) => void;

interface Loader {
  _extensions: Record<string, Extension | undefined> & { ".js": Extension };
  _resolveFilename(request: string, parent: Loading | undefined, ...rest: unknown[]): string;
}

function requireOfModule(file: string): Error {
  // mocha tries require(), then import(), and shows this error even when it is the second try that failed.
  const message =
    `${file} is an ES module, so it must be loaded with import. ` +
    `If a test runner did that and failed, "node --import weftly/register ${file}" shows why.`;
  return Object.assign(new Error(message), { code: "ERR_REQUIRE_ESM" });
}

export function hookRequire(): void {
  const loader = Module as unknown as Loader;
  const resolveFilename = loader._resolveFilename;
  loader._resolveFilename = (request, parent, ...rest) =>
    (parent?.filename && compiler.resolve(request, parent.filename)) ||
    resolveFilename.call(loader, request, parent, ...rest);

  for (const extension of [".ts", ".tsx", ".cts", ".mts", ".js"]) {
    const otherwise = loader._extensions[extension] ?? loader._extensions[".js"];
    loader._extensions[extension] = (module, file) => {
      if (!compiler.handles(file)) return otherwise(module, file);
      if (formatOf(file) === "module") throw requireOfModule(file);
      module._compile(codeOf(file), file, "commonjs");
    };
  }
}
