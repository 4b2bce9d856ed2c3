import type TS from "typescript";
import type { Scanner } from "./scanner.js";

/** Whether a file is emitted as CommonJS. */
export function isCommonJs({ ts, program }: Scanner, file: TS.SourceFile): boolean {
  const { module, target = ts.ScriptTarget.ES2015 } = program.getCompilerOptions();
  const { ModuleKind } = ts;
  if (/\.[cm]ts$/.test(file.fileName)) return file.fileName.endsWith(".cts");
  if (module === undefined) return target < ts.ScriptTarget.ES2015;
  if (module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext) return file.impliedNodeFormat !== ModuleKind.ESNext;
  return module < ModuleKind.ES2015;
}
