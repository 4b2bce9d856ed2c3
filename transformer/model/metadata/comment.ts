// Writes and reads the comment at the end of a declaration file, which holds a library's metadata for that file.
import path from "node:path";
import { FORMAT } from "../../../runtime/core/table.js";
import type { Decorators } from "../decorators.js";
import { libraryPath, type LibraryModule } from "../library.js";
import type { Place } from "../place.js";
import { Malformed, type StoredPlace } from "./codecs.js";
import { libraryModule } from "./schema.js";

const MARK = "// weftly-metadata ";

/** What a later Weftly wrote that this one cannot read: a whole format, or a decorator that it would ignore. */
export type Unsupported = { readonly weftly?: string } & ({ readonly format: string } | { readonly decorator: string });

export type ReadResult =
  { readonly module: LibraryModule } | { readonly unsupported: Unsupported } | { readonly damaged: true };

/** JSON leaves the line and paragraph separators as they are, but they would end a comment. */
const commentOf = (json: unknown): string =>
  MARK + JSON.stringify(json).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");

/** Places keep only what does not change with the length of a line, and nothing of this machine. */
export function writeComment(module: LibraryModule, isOwnFile: (file: string) => boolean): string {
  const place = ({ file, line, column }: Place): StoredPlace =>
    !isOwnFile(file) ? [] : file === module.file ? [line, column] : [line, column, file];
  return commentOf(libraryModule.write(module, { place }));
}

/** The JSON of a comment that this build wrote, with each place replaced. */
function mapPlaces(comment: string, replace: (place: StoredPlace) => StoredPlace): unknown {
  return JSON.parse(comment.slice(MARK.length), (name, value: unknown) =>
    name === "$at" ? replace(value as StoredPlace) : value,
  );
}

/** The same comment after places in its own file have moved. */
export function movePlaces(comment: string, moves: readonly (readonly [from: Place, to: Place])[]): string {
  const targets = new Map(moves.map(([from, to]) => [`${from.line},${from.column}`, [to.line, to.column] as const]));
  return commentOf(mapPlaces(comment, (place) => (place.length === 2 && targets.get(place.join())) || place));
}

/** Whether a comment holds a place in another file, as it does for a pointcut that is a constant there. */
export function pointsInto(comment: string, file: string): boolean {
  // Few comments name the file at all, and parsing every one would slow each rebuild.
  if (!comment.includes(JSON.stringify(file))) return false;
  const files = new Set<string | undefined>();
  mapPlaces(comment, (place) => (files.add(place[2]), place));
  return files.has(file);
}

/** One package can hold several projects, each with a `src/index.ts`. The id says where this one lies. */
function inPackage(id: string, own: string, library: string): (file: string) => string {
  if (!id.startsWith(`${library}/`)) return (file) => file;
  const { dirname, join, relative } = path.posix;
  const folder = dirname(id.slice(library.length + 1));
  // Paths may climb out of the project's folder, so they are compared under a deep enough stand-in.
  const base = "/p".repeat(32);
  return (file) => join(folder, relative(dirname(`${base}/${own}`), `${base}/${file}`));
}

function readModule(json: Record<string, unknown>, library: string, { rules }: Decorators): ReadResult {
  const { format, id, file: written } = json;
  const weftly = typeof json["weftly"] === "string" ? json["weftly"] : undefined;
  if (format !== FORMAT) return { unsupported: { weftly, format: String(format) } };
  if (typeof id !== "string" || typeof written !== "string") return { damaged: true };
  const moved = inPackage(id, written, library);
  const own = moved(written);
  let decorator: string | undefined;
  const module = libraryModule.read(json, {
    place: (line, column, other) => ({
      file: libraryPath(library, other === undefined ? own : moved(other)),
      start: 0,
      length: 0,
      line,
      column,
    }),
    meetDecorator(name) {
      if (!Object.hasOwn(rules, name)) decorator ??= name;
    },
  });
  if (decorator) return { unsupported: { weftly, decorator } };
  return { module: { ...module, file: own, outDir: module.outDir && moved(module.outDir) } };
}

/** Reads the comment in a declaration file of `library`, if there is one. */
export function readComment(declarations: string, library: string, decorators: Decorators): ReadResult | undefined {
  const start = declarations.lastIndexOf(`\n${MARK}`);
  if (start < 0) return undefined;
  const [line = ""] = declarations.slice(start + 1 + MARK.length).split(/[\r\n]/, 1);
  try {
    // The comment is emitted as a statement, so a semicolon follows it.
    const json: unknown = JSON.parse(line.endsWith(";") ? line.slice(0, -1) : line);
    return typeof json === "object" && json
      ? readModule(json as Record<string, unknown>, library, decorators)
      : { damaged: true };
  } catch (error) {
    // JSON that is nested too deeply overflows the stack.
    if (error instanceof Malformed || error instanceof SyntaxError || error instanceof RangeError)
      return { damaged: true };
    throw error;
  }
}
