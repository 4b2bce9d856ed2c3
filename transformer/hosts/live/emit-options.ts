// A tsconfig describes a build into a folder. These are the changes for handing out one file at a time.
import type TS from "typescript";
import type { Config } from "../tsconfig.js";

/**
 * Who takes the code. Node runs it in the format that the tsconfig gives it, and other runners in a format of their
 * own. A bundler wants ES modules, and Vite compiles JSX itself, with its own refresh.
 */
export type Consumer = "node" | "module" | "commonjs" | "bundler" | "vite";

function followsNode({ ts, options: { module } }: Config): boolean {
  return module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
}

function moduleOptions(config: Config, consumer: Consumer): TS.CompilerOptions {
  const { ts, options } = config;
  if (consumer === "node" && (followsNode(config) || options.module === ts.ModuleKind.CommonJS)) return {};
  if (consumer === "commonjs" && options.module === ts.ModuleKind.CommonJS) return {};
  if (consumer === "commonjs" && followsNode(config) && isCommonJs(config, `${config.folder}/index.ts`)) return {};
  const { CommonJS, ESNext, Preserve } = ts.ModuleKind;
  return {
    module: { node: ESNext, module: ESNext, commonjs: CommonJS, bundler: Preserve, vite: Preserve }[consumer],
    ...(consumer === "commonjs" && { esModuleInterop: true }),
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    customConditions: [...(options.customConditions ?? []), ...(followsNode(config) ? ["node"] : [])],
  };
}

/** Later targets keep decorators and `using` as they are, which neither Node 20 nor every bundler can parse. */
function targetOptions({ ts, options }: Config): TS.CompilerOptions {
  const { ES2022, ESNext } = ts.ScriptTarget;
  if (options.target !== undefined && options.target <= ES2022) return {};
  return { target: ES2022, lib: options.lib ?? [ts.getDefaultLibFileName({ target: options.target ?? ESNext })] };
}

function jsxOptions({ ts, options: { jsx } }: Config, consumer: Consumer): TS.CompilerOptions {
  if (consumer === "vite" && jsx !== undefined) return { jsx: ts.JsxEmit.Preserve };
  return consumer !== "bundler" && jsx === ts.JsxEmit.Preserve ? { jsx: ts.JsxEmit.ReactJSX } : {};
}

export function emitOptions(config: Config, consumer: Consumer): TS.CompilerOptions {
  return {
    ...config.options,
    ...moduleOptions(config, consumer),
    ...targetOptions(config),
    ...jsxOptions(config, consumer),
    configFile: config.options.configFile,
    noCheck: true,
    noEmit: false,
    noEmitOnError: false,
    emitDeclarationOnly: false,
    emitBOM: false,
    // Coverage tools take hints from comments.
    ...(consumer !== "bundler" && { removeComments: false }),
    // None is printed, but a library's code is the same here as in the build that others consume.
    declaration: config.options.declaration ?? config.options.composite,
    declarationMap: false,
    composite: false,
    incremental: false,
    outFile: undefined,
    rewriteRelativeImportExtensions: false,
    sourceMap: true,
    inlineSourceMap: false,
    inlineSources: true,
    sourceRoot: undefined,
    mapRoot: undefined,
    // Nothing is written, so no output can overwrite a source.
    suppressOutputPathCheck: true,
  };
}

/** Whether Node is to run this file's output as CommonJS. */
export function isCommonJs(config: Config, file: string): boolean {
  const { ts, options } = config;
  if (/\.[cm][jt]s$/.test(file)) return /\.c[jt]s$/.test(file);
  if (!followsNode(config)) return options.module === ts.ModuleKind.CommonJS;
  return ts.getImpliedNodeFormatForFile(file, undefined, ts.sys, options) !== ts.ModuleKind.ESNext;
}
