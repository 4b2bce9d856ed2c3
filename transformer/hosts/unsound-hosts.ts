// Tools that load a patched compiler, but would run code that is wrongly wired or stale.
import path from "node:path";
import type TS from "typescript";
import type { Finding } from "../messages/finding.js";
import { hostMessages } from "../messages/hosts.js";
import { belongsToLanguageService } from "./internals.js";
import { placeInConfig, transformerName } from "./plugin-entry.js";

export function isTsNode(): boolean {
  return Symbol.for("ts-node.register.instance") in process;
}

function importsWeftly(ts: typeof TS, file: TS.SourceFile): boolean {
  return ts.preProcessFile(file.text).importedFiles.some(({ fileName }) => /^weftly($|\/)/.test(fileName));
}

export function refuseUnsoundHosts(ts: typeof TS, program: TS.Program): void {
  const { noResolve } = program.getCompilerOptions();
  if (process.env.TS_JEST && (noResolve || belongsToLanguageService(program))) {
    throw new Error(
      "Weftly does not run under ts-jest, which keeps each file's output until that file changes: an edited aspect " +
        'would leave stale code. In the Jest configuration, put preset: "weftly" in the place of ts-jest.',
    );
  }
  // Such tools also transpile their own configuration, which is none of our business.
  const alone = noResolve ? program.getSourceFiles().find((file) => importsWeftly(ts, file)) : undefined;
  if (alone) {
    throw new Error(
      `Weftly needs the whole project, but ${path.basename(alone.fileName)} is being compiled on its own. ` +
        'Turn off transpileOnly (or noResolve), or use "node --import weftly/register" or a bundler plugin ' +
        "such as weftly/webpack.",
    );
  }
}

/** Without `files: true`, ts-node starts from the entry and ignores the tsconfig's `include`. */
export function filesLeftOut(ts: typeof TS, program: TS.Program): Finding[] {
  const options = program.getCompilerOptions();
  if (typeof options.configFilePath !== "string") return [];
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (): void => {} };
  const folder = path.dirname(options.configFilePath);
  const absent = (ts.getParsedCommandLineOfConfigFile(options.configFilePath, {}, host)?.fileNames ?? [])
    .filter((file) => !program.getSourceFile(file))
    .map((file) => path.relative(folder, file).replaceAll(path.sep, "/"));
  return absent.length > 0
    ? [hostMessages.partialProgram({ at: placeInConfig(options, transformerName), absent })]
    : [];
}
