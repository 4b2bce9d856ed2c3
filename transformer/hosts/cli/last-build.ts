// What `weftly build` leaves in the cache, and how much of it still holds.
import type TS from "typescript";
import type { Memory, Outcome } from "../../rebuild.js";
import { commonSourceDirectoryOf } from "../internals.js";
import { changedFiles, type DiskState, hasSameLookups, stampOf } from "../live/disk-state.js";
import { hasSameOutline } from "../live/outline.js";
import { recordedProgramOf } from "../live/snapshot.js";
import type { Config } from "../tsconfig.js";

/** What was written for one source: how it was woven, and each output with its stamp. */
export interface Written {
  readonly plan: string;
  readonly outputs: readonly (readonly [file: string, stamp: string])[];
}

/** What a part of a program must share with the whole, for its files to mean the same and be written to the same place. */
interface Frame {
  readonly fileNames: readonly string[];
  /** The files whose declarations hold in others that do not import them. */
  readonly ambient: readonly string[];
  readonly commonSourceDirectory: string;
}

export interface LastBuild extends DiskState {
  readonly frame: Frame;
  readonly memory: Memory;
  readonly written: ReadonlyMap<string, Written>;
}

export function frameOf({ ts, fileNames }: Config, program: TS.Program): Frame {
  const reachesOut = (node: TS.Node): boolean =>
    ts.isNamespaceExportDeclaration(node) ||
    (ts.isModuleDeclaration(node) && (ts.isStringLiteral(node.name) || node.name.text === "global"));
  const ambient = program
    .getSourceFiles()
    .filter(
      (file) => !file.fileName.endsWith(".json") && (!ts.isExternalModule(file) || file.statements.some(reachesOut)),
    )
    .map(({ fileName }) => fileName);
  return { fileNames, ambient, commonSourceDirectory: commonSourceDirectoryOf(program) };
}

const isOnDisk = ({ outputs }: Written): boolean => outputs.every(([file, stamp]) => stampOf(file) === stamp);

/**
 * If no more than one source was edited since the last build: that source, and a program of only the files that give it
 * its meaning. Parsing and binding the others would take most of the time.
 */
export function editedPartOf(
  config: Config,
  last: LastBuild,
): (DiskState & { program: TS.Program; edited: TS.SourceFile[] }) | undefined {
  const { ts } = config;
  const { frame, written, memory } = last;
  if (frame.fileNames.join("\n") !== config.fileNames.join("\n")) return undefined;
  const changed = changedFiles(last);
  if (changed.length > 1 || !changed.every((file) => written.has(file))) return undefined;
  if (!hasSameLookups(last) || ![...written.values()].every(isOnDisk)) return undefined;
  const isStandard = (file: string): boolean => /(^|\/)lib(\.[\w.]+)?\.d\.ts$/.test(file);
  const fileNames = changed.length > 0 ? [...frame.ambient.filter((file) => !isStandard(file)), ...changed] : [];
  const { program, stamps } = recordedProgramOf({ ...config, fileNames });
  const edited = changed.flatMap((file) => program.getSourceFile(file) ?? []);
  // An `import()` in a body may be all that brings a file into the program.
  const importsOf = (text: string): string =>
    JSON.stringify(ts.preProcessFile(text, true, true).importedFiles.map(({ fileName }) => fileName));
  const meansTheSame = (file: TS.SourceFile): boolean =>
    frame.ambient.every((name) => program.getSourceFile(name)) &&
    commonSourceDirectoryOf(program) === frame.commonSourceDirectory &&
    importsOf(file.text) === importsOf(memory.texts.get(file.fileName) ?? "");
  if (edited.length < changed.length || !edited.every(meansTheSame)) return undefined;
  const restamped = changed.map((file) => [file, stamps.get(file)!] as const);
  return { program, edited, stamps: new Map([...last.stamps, ...restamped]), lookups: last.lookups };
}

/** Whether nothing differs from the last build but the text of sources, so that every import means what it did. */
export function hasOnlyEdits(last: LastBuild, now: DiskState, program: TS.Program): boolean {
  const isSame = ([file, stamp]: [string, string]): boolean =>
    last.stamps.has(file) && (last.stamps.get(file) === stamp || program.getSourceFile(file) !== undefined);
  return (
    last.stamps.size === now.stamps.size &&
    [...now.stamps].every(isSame) &&
    [...now.lookups].every(([file, isThere]) => last.lookups.get(file) === isThere)
  );
}

/** The sources whose outputs on the disk are what emitting them would give. */
export function stillWritten(
  ts: typeof TS,
  program: TS.Program,
  outcome: Outcome,
  last: LastBuild,
): Map<string, Written> {
  const { texts } = last.memory;
  const edited = program.getSourceFiles().filter(({ fileName, text }) => texts.get(fileName) !== text);
  const options = program.getCompilerOptions();
  if (!edited.every((file) => hasSameOutline(ts, texts.get(file.fileName) ?? "", file, options))) return new Map();
  const isCurrent = ([name, written]: [string, Written]): boolean =>
    texts.get(name) === program.getSourceFile(name)?.text &&
    written.plan === outcome.planHash(name) &&
    isOnDisk(written);
  return new Map([...last.written].filter(isCurrent));
}
