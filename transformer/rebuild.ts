// The commonest rebuild follows an edit inside one method's body. If that file alone still scans to the same model,
// then so does the program, and the last build stands with its positions moved. In any doubt, everything is compiled.
import fs from "node:fs";
import type TS from "typescript";
import { scanOptionsOf, type Compilation, type WeftlyOptions } from "./compile.js";
import { emissionOf } from "./emit/emission.js";
import { chainsOf } from "./graph/beans.js";
import { fileOutputOf, type FileOutput, type Outputs } from "./lower/outputs.js";
import type { Finding } from "./messages/finding.js";
import type { TypeDeclaration } from "./model/declarations.js";
import { ADVICE } from "./model/decorators.js";
import { movePlaces, pointsInto } from "./model/metadata/comment.js";
import type { FileModel } from "./model/model.js";
import { isPlace, placeText, type Place } from "./model/place.js";
import { useOf } from "./model/values.js";
import { bodyEditOf, type TextEdit } from "./scan/body-edit.js";
import { layoutOf } from "./scan/layout.js";
import { scanAlone } from "./scan/scan.js";

/** What a build needs of a compilation. */
export type Outcome = Omit<Compilation, "model" | "graph">;

/** What the model holds of one file. */
type Facts = readonly [Pick<FileModel, "classes" | "decorations" | "calls" | "constructions">, ...TypeDeclaration[]];

/** What is kept between builds. It is plain data, so it keeps no program alive. */
export interface Memory {
  /** The options, and the content of what was read besides the program. */
  readonly surroundings: string;
  readonly sourceRoot: string;
  readonly texts: ReadonlyMap<string, string>;
  readonly facts: ReadonlyMap<string, Facts>;
  /** The names of the methods that the build searches every body for. */
  readonly watched: ReadonlySet<string>;
  /** As in `Model.consulted`. An edit in one of these files takes a full compile. */
  readonly consulted: ReadonlySet<string>;
  readonly outputs: Outputs;
  readonly findings: readonly Finding[];
  readonly inputs: readonly string[];
}

function surroundingsOf(program: TS.Program, options: WeftlyOptions, inputs: readonly string[]): string {
  const { folder, packageOf } = layoutOf(program, options.root);
  const read = (file: string): unknown =>
    fs.statSync(file, { throwIfNoEntry: false })?.isFile() && fs.readFileSync(file, "latin1");
  const manifest = `${packageOf(`${folder}/tsconfig.json`).folder}/package.json`;
  return JSON.stringify([
    options,
    { ...program.getCompilerOptions(), configFile: undefined },
    [manifest, ...inputs].map(read),
  ]);
}

function factsOf(files: readonly FileModel[], types: Iterable<TypeDeclaration>): Map<string, Facts> {
  const facts = new Map<string, [Facts[0], ...TypeDeclaration[]]>();
  for (const { path, classes, decorations, calls, constructions } of files)
    facts.set(path, [{ classes, decorations, calls, constructions }]);
  for (const type of [...types].sort((a, b) => (a.key < b.key ? -1 : 1))) facts.get(type.at.file)?.push(type);
  return facts;
}

/**
 * Advice loses its copies if a body replaces it, an advised method gets a warning if a body detaches it, and an
 * annotation counts as read if a body names it.
 */
function watchedMethods({ model, graph }: Compilation): Set<string> {
  const advice = [...model.types.all()]
    .flatMap(({ members }) => members?.methods ?? [])
    .filter((method) => method.name === "invoke" || useOf(method, ...ADVICE));
  const detachable = graph.applications
    .flatMap(({ beans }) => beans.flatMap(chainsOf))
    .map(({ method }) => method)
    .filter(({ body }) => body?.detachable);
  const annotations = [...model.types.all()].filter(({ kind, module }) => kind === "annotation" && module !== "weftly");
  return new Set([...advice, ...detachable, ...annotations].map(({ name }) => name));
}

export function remember(program: TS.Program, options: WeftlyOptions, compilation: Compilation): Memory {
  const { model, findings, inputs } = compilation;
  return {
    surroundings: surroundingsOf(program, options, inputs),
    sourceRoot: model.sourceRoot,
    texts: new Map(program.getSourceFiles().map(({ fileName, text }) => [fileName, text])),
    facts: factsOf(model.files, model.types.all()),
    watched: watchedMethods(compilation),
    consulted: model.consulted,
    outputs: compilation.outputs(),
    findings,
    inputs,
  };
}

/** Where an offset lies after an edit. One inside the edit lies nowhere. */
const moved = ({ start, end, growth }: TextEdit, offset: number): number =>
  offset <= start ? offset : offset >= end ? offset + growth : NaN;

/** The facts as text, with offsets moved by `edit`, and their places in `path` in order. */
function digest(facts: Facts, path: string, edit: TextEdit): { text: string; places: Place[] } {
  const places: Place[] = [];
  const text = JSON.stringify(facts, (name, value: unknown) => {
    if (name === "end" && typeof value === "number") return moved(edit, value);
    if (!isPlace(value) || value.file !== path) return value;
    places.push(value);
    return [moved(edit, value.start), value.length];
  });
  return { text, places };
}

const OFFSETS = new Set(["nameEnd", "decoratorEnd", "end"]);

function movedOutput(
  { edits, metadata }: FileOutput,
  edit: TextEdit,
  moves: readonly (readonly [Place, Place])[],
): FileOutput {
  const move = (name: string, value: unknown): unknown => {
    if (name === "erased") return (value as number[]).map((offset) => moved(edit, offset));
    return OFFSETS.has(name) && typeof value === "number" ? moved(edit, value) : value;
  };
  return fileOutputOf(
    edits && (JSON.parse(JSON.stringify(edits), move) as typeof edits),
    metadata && movePlaces(metadata, moves),
  );
}

/** Whether any text in plain data passes a test. */
const someText = (data: unknown, test: (text: string) => boolean): boolean =>
  typeof data === "object" && data
    ? Object.values(data).some((part) => someText(part, test))
    : typeof data === "string" && test(data);

export interface Rebuilt {
  readonly outcome: Outcome;
  readonly memory: Memory;
}

/** The memory of a build after an edit to `file`, or `undefined` if that takes a full compile. */
function afterEdit(
  ts: typeof TS,
  program: TS.Program,
  options: WeftlyOptions,
  memory: Memory,
  file: TS.SourceFile,
): Memory | undefined {
  const path = layoutOf(program, options.root).relative(file.fileName);
  const [oldText, oldFacts] = [memory.texts.get(file.fileName), memory.facts.get(path)];
  const edit = oldText !== undefined && oldFacts && bodyEditOf(ts, oldText, file, memory.watched);
  if (!edit) return undefined;

  const alone = scanAlone(ts, program, scanOptionsOf({ root: memory.sourceRoot }), file);
  const consulted = new Set([...memory.consulted, ...alone.consulted]);
  if (consulted.has(path)) return undefined;
  const facts = factsOf([alone.file], alone.types).get(path)!;
  const before = digest(oldFacts, path, edit);
  const after = digest(facts, path, { start: Infinity, end: Infinity, growth: 0 });
  if (before.text !== after.text) return undefined;

  // Tables, messages and other files' metadata spell out positions. If one of those has moved, they are out of date.
  const moves = before.places
    .map((place, index) => [place, after.places[index]!] as const)
    .filter(([from, to]) => placeText(from) !== placeText(to));
  const isStale = (text: string): boolean =>
    text.includes(`${path}:`) && moves.some(([from]) => text.includes(placeText(from)));
  const isMoved = ({ at }: { at: Place }): boolean => at.file === path && at.start + at.length > edit.start;
  if (memory.findings.some((finding) => isMoved(finding) || finding.related.some(isMoved) || isStale(finding.message)))
    return undefined;
  const isOutdated = (output: FileOutput): boolean =>
    (moves.length > 0 && someText(output.edits, isStale)) || pointsInto(output.metadata ?? "", path);
  if ([...memory.outputs.values()].some(isOutdated)) return undefined;

  const outputs = new Map(memory.outputs);
  if (outputs.has(path)) outputs.set(path, movedOutput(outputs.get(path)!, edit, moves));
  const texts = new Map(memory.texts).set(file.fileName, file.text);
  return { ...memory, texts, facts: new Map(memory.facts).set(path, facts), consulted, outputs };
}

const editedFiles = (program: TS.Program, { texts }: Memory): TS.SourceFile[] =>
  program.getSourceFiles().filter(({ fileName, text }) => texts.get(fileName) !== text);

/** As {@link rebuild}, for a program that leaves out files which the caller knows to be unchanged. */
export function rebuildPart(
  ts: typeof TS,
  program: TS.Program,
  options: WeftlyOptions,
  last: Memory,
): Rebuilt | undefined {
  const [file, ...others] = editedFiles(program, last);
  if (others.length > 0 || surroundingsOf(program, options, last.inputs) !== last.surroundings) return undefined;
  const memory = file ? afterEdit(ts, program, options, last, file) : last;
  if (!memory) return undefined;
  const { folder, relative } = layoutOf(program, options.root);
  const { findings, inputs, outputs } = memory;
  const emission = emissionOf(ts, (fileName) => outputs.get(relative(fileName)));
  return { outcome: { findings, inputs, folder, outputs: () => outputs, ...emission }, memory };
}

/** The outcome for `program` from the memory of the build before it, or `undefined` if that takes a full compile. */
export function rebuild(ts: typeof TS, program: TS.Program, options: WeftlyOptions, last: Memory): Rebuilt | undefined {
  // A watcher that builds again with no source edited has seen something else change, such as what an import means.
  const isEdit = program.getSourceFiles().length === last.texts.size && editedFiles(program, last).length > 0;
  return isEdit ? rebuildPart(ts, program, options, last) : undefined;
}
