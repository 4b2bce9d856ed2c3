// Builds as a patched tsc does, but in this process and without parsing the libraries each time.
import { createRequire } from "node:module";
import path from "node:path";
import { attach } from "../../../dist/transformer/hosts/attach.js";
import { errorsOf } from "../../../dist/transformer/hosts/cli/report.js";
import { formatDiagnostics } from "../../../dist/transformer/hosts/diagnostics.js";
import { findConfig, readConfig } from "../../../dist/transformer/hosts/tsconfig.js";
import { notePrinted } from "../../support/reported.js";

export const ts = createRequire(import.meta.url)("typescript");
const libraries = new Map();

function hostFor({ options, folder }, written) {
  const host = options.incremental ? ts.createIncrementalCompilerHost(options) : ts.createCompilerHost(options);
  const { getSourceFile, writeFile } = host;
  host.getSourceFile = (name, ...rest) => {
    if (name.startsWith(folder)) return getSourceFile(name, ...rest);
    const key = `${name} ${options.incremental}`;
    if (!libraries.has(key)) libraries.set(key, getSourceFile(name, ...rest));
    return libraries.get(key);
  };
  host.writeFile = (name, text, ...rest) => {
    written[path.posix.relative(options.outDir, name)] = text;
    if (options.incremental) writeFile(name, text, ...rest);
  };
  return host;
}

function withWarnings(work) {
  const { write } = ts.sys;
  let warnings = "";
  ts.sys.write = (text) => (warnings += text);
  try {
    const errors = work();
    return warnings + errors;
  } finally {
    ts.sys.write = write;
  }
}

/** Returns what the build printed and wrote. Only an incremental one writes to the disk. */
export function buildInProcess(folder, overrides = {}, tamper = () => {}) {
  const config = readConfig(findConfig(folder), { pretty: false, ...overrides }, ts);
  const { options, fileNames } = config;
  const written = {};
  const host = hostFor(config, written);
  const printed = withWarnings(() => {
    const program = ts.createProgram(fileNames, options, host);
    tamper(program);
    attach(ts, program, { entry: {}, host });
    const driver = options.incremental
      ? ts.createEmitAndSemanticDiagnosticsBuilderProgram(program, host, ts.readBuilderProgram(options, host))
      : program;
    return formatDiagnostics(ts, ts.sortAndDeduplicateDiagnostics([...errorsOf(driver), ...driver.emit().diagnostics]));
  });
  return { printed: notePrinted(printed), written };
}
