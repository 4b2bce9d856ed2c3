// The compiler's own builders, driven as tsc drives them, over programs that Weftly is attached to.
import type TS from "typescript";
import { attach } from "../attach.js";
import { formatDiagnostics, isPretty } from "../diagnostics.js";
import { pluginEntryOf } from "../plugin-entry.js";
import { programOf, skippingDocComments } from "../project.js";
import { type Config, withoutNewerOptions } from "../tsconfig.js";
import { version } from "../../own-package.js";
import { errorsOf, report } from "./report.js";

type Builder = TS.EmitAndSemanticDiagnosticsBuilderProgram;

function builderFactory({ ts, folder }: Config): TS.CreateProgram<Builder> {
  const create = ts.createEmitAndSemanticDiagnosticsBuilderProgram;
  return (rootNames, options, host, old, configErrors = [], projectReferences) => {
    const errors = withoutNewerOptions(configErrors, folder);
    // Watch mode passes no files when only the tsconfig's errors have changed.
    if (!rootNames || !options || !host) return create(rootNames, options, host, old, errors, projectReferences);
    const oldProgram = (old as { getProgramOrUndefined?(): TS.Program } | undefined)?.getProgramOrUndefined?.();
    const settings = { rootNames, options, host, oldProgram, projectReferences, configFileParsingDiagnostics: errors };
    return create(attach(ts, ts.createProgram(settings), { entry: pluginEntryOf(options), host }), host, old, errors);
  };
}

/** A file system without the build records of plain tsc, whose untransformed output must not count as up to date. */
function systemOf(ts: typeof TS): TS.System {
  const readFile: TS.System["readFile"] = (file, encoding) => {
    const text = ts.sys.readFile(file, encoding);
    const isForeign = file.endsWith(".tsbuildinfo") && !text?.includes(`"weftly":${JSON.stringify(version)}`);
    return isForeign ? undefined : text;
  };
  return { ...ts.sys, readFile };
}

function printerFor(ts: typeof TS, options: TS.CompilerOptions): TS.DiagnosticReporter {
  return (diagnostic) => process.stdout.write(formatDiagnostics(ts, [diagnostic], isPretty(options)));
}

function statusPrinterFor(ts: typeof TS): TS.DiagnosticReporter {
  return ({ messageText }) =>
    console.log(`${new Date().toLocaleTimeString()} - ${ts.flattenDiagnosticMessageText(messageText, "\n")}`);
}

function incrementalBuilder(config: Config): Builder {
  const { ts, fileNames, options, errors, projectReferences } = config;
  const host = skippingDocComments(ts, ts.createIncrementalCompilerHost(options, systemOf(ts)));
  const old = ts.readBuilderProgram(options, host);
  return builderFactory(config)(fileNames, options, host, old, errors, projectReferences);
}

export function buildOnce(config: Config): void {
  const { ts, options } = config;
  const program =
    options.incremental || options.composite
      ? incrementalBuilder(config)
      : attach(ts, programOf(config), { entry: pluginEntryOf(options) });
  report(ts, [...errorsOf(program), ...program.emit().diagnostics], options);
}

export function watchProject(config: Config, overrides: TS.CompilerOptions): void {
  const { ts } = config;
  const print = printerFor(ts, { ...config.options, ...overrides });
  const factory = builderFactory(config);
  const host = ts.createWatchCompilerHost(config.path, overrides, systemOf(ts), factory, print, statusPrinterFor(ts));
  ts.createWatchProgram(skippingDocComments(ts, host));
}

/** Like `tsc -b`. */
export function buildSolution(config: Config, flags: TS.BuildOptions): void {
  const { ts } = config;
  const status = statusPrinterFor(ts);
  const print = printerFor(ts, { ...config.options, pretty: flags.pretty ?? config.options.pretty });
  const host = ts.createSolutionBuilderWithWatchHost(systemOf(ts), builderFactory(config), print, status, status);
  skippingDocComments(ts, host);
  if (flags.watch) ts.createSolutionBuilderWithWatch(host, [config.path], flags).build();
  else if (ts.createSolutionBuilder(host, [config.path], flags).build() !== ts.ExitStatus.Success) process.exitCode = 1;
}
