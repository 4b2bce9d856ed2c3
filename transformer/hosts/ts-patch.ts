import path from "node:path";
import type TS from "typescript";
import { attach } from "./attach.js";
import { isCompiling } from "./compile-program.js";
import { belongsToLanguageService } from "./internals.js";
import { filesLeftOut, isTsNode, refuseUnsoundHosts } from "./unsound-hosts.js";

/**
 * The ts-patch plugin. List it in a tsconfig's `compilerOptions.plugins` as
 * `{ "transform": "weftly/transformer", "transformProgram": true }`, and build with `tspc`.
 */
export default function weftly(
  program: TS.Program,
  host: TS.CompilerHost | undefined,
  entry: Readonly<Record<string, unknown>>,
  extras: { ts: typeof TS },
): TS.Program {
  if (!extras?.ts) {
    throw new Error(
      "Weftly works on the whole program. Its entry in compilerOptions.plugins must be " +
        '{ "transform": "weftly/transformer", "transformProgram": true }, and ts-patch must run it.',
    );
  }
  const { ts } = extras;
  if (isCompiling()) return program;
  // A patched compiler also serves the editor, where weftly/editor reports.
  if (/^_?tsserver/.test(path.basename(process.argv[1] ?? ""))) return program;
  refuseUnsoundHosts(ts, program);
  if (program.getCompilerOptions().noResolve) return program;
  if (!isTsNode() || !belongsToLanguageService(program)) return attach(ts, program, { entry, host });
  return attach(ts, program, { entry, host, findings: filesLeftOut(ts, program), errorsOnEveryFile: true });
}
