// The one compile step that every host runs: scan → link → check → lower → emit.
import fs from "node:fs";
import path from "node:path";
import type TS from "typescript";
import { check } from "./check/check.js";
import { underStrict, withoutIgnored } from "./check/severity.js";
import { emissionOf, type Emission } from "./emit/emission.js";
import { EXTENSIONS } from "./extensions.js";
import type { Graph } from "./graph/graph.js";
import { link } from "./link/link.js";
import { DEFAULT_TEST_FILES, globMatcher } from "./link/test-files.js";
import { loweringOf } from "./lower/lowering.js";
import { outputsOf, type Outputs } from "./lower/outputs.js";
import type { Finding } from "./messages/finding.js";
import { decoratorsWith } from "./model/decorators.js";
import type { Model } from "./model/model.js";
import { once } from "./once.js";
import type { WeftlyOptions } from "./options.js";
import { layoutOf, slashed } from "./scan/layout.js";
import { scan, type ScanOptions } from "./scan/scan.js";

export type { WeftlyOptions };

export interface Compilation extends Emission {
  readonly model: Model;
  readonly graph: Graph;
  /** Sorted by place. */
  readonly findings: readonly Finding[];
  /** The project's folder, which places are relative to. */
  readonly folder: string;
  /** Worked out when first asked for. */
  readonly outputs: () => Outputs;
  /** The files other than TypeScript that the build read, or looked for. */
  readonly inputs: readonly string[];
}

const UNREADABLE = ["library-format", "library-damaged", "library-as-source"];

/** A class in several applications is reported once. */
function tidy(findings: readonly Finding[], strict: WeftlyOptions["strict"]): Finding[] {
  const unique = new Map<string, Finding>();
  for (const finding of findings) {
    const id = `${finding.at.file}:${finding.at.start} ${finding.message.split("\n")[0]}`;
    if (!unique.has(id)) unique.set(id, underStrict(finding, strict));
  }
  const byPlace = (a: Finding, b: Finding): number =>
    a.at.file === b.at.file ? a.at.start - b.at.start || a.code - b.code : a.at.file < b.at.file ? -1 : 1;
  return [...unique.values()].sort(byPlace);
}

export function scanOptionsOf({ root }: WeftlyOptions): ScanOptions {
  const decorators = decoratorsWith(EXTENSIONS.map((each) => each.decorators ?? {}));
  return { root, decorators, hooks: EXTENSIONS.flatMap((each) => each.scan ?? []) };
}

export function compile(ts: typeof TS, program: TS.Program, options: WeftlyOptions): Compilation {
  const findings: Finding[] = [];
  const report = (finding: Finding): void => void findings.push(finding);
  const { model, readings } = scan(ts, program, scanOptionsOf(options), report);
  // Whatever else is found wrong with a library that cannot be read would only mislead.
  const unreadable = findings.filter(({ id }) => UNREADABLE.includes(id));
  const { folder } = model;
  const absolute = (file: string): string => slashed(path.resolve(folder, file));

  const inputs = new Set<string>();
  const readInput = (file: string, { isGuess = false } = {}): Uint8Array | undefined => {
    const exists = fs.statSync(absolute(file), { throwIfNoEntry: false })?.isFile();
    if (exists || !isGuess) inputs.add(absolute(file));
    return exists ? fs.readFileSync(absolute(file)) : undefined;
  };
  const isTest = globMatcher(options.testFiles ?? DEFAULT_TEST_FILES);
  const hooks = EXTENSIONS.flatMap((each) => each.link ?? []);
  const graph = link({ model, readings, hooks, isTest, report, readInput, unmanaged: options.unmanaged });
  const checked = check(model, graph, EXTENSIONS, findings);

  const textOf = (file: string): string => program.getSourceFile(absolute(file))?.text ?? "";
  const lowerings = EXTENSIONS.flatMap((each) => each.lower ?? []);
  const outputs = once(() =>
    outputsOf(loweringOf(model, lowerings), graph, textOf, program.getCompilerOptions().jsx === ts.JsxEmit.Preserve),
  );
  const { relative } = layoutOf(program, options.root);
  return {
    model,
    graph,
    findings: tidy(
      unreadable.length > 0 ? unreadable : withoutIgnored([...findings, ...checked], model.ignores),
      options.strict,
    ),
    folder,
    outputs,
    ...emissionOf(ts, (fileName) => outputs().get(relative(fileName))),
    inputs: [...inputs, ...model.inputs],
  };
}
