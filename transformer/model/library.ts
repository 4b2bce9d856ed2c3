// What a build ships for other builds: one comment at the end of each declaration file.
// Released formats keep loading, so a change to the model's shape needs a new FORMAT and a migration here.
import path from "node:path";
import { FORMAT } from "../../runtime/core/table.js";
import type { TypeDeclaration } from "./declarations.js";
import type { Decorators } from "./decorators.js";
import type { Call } from "./model.js";
import { isPlace, type Place } from "./place.js";
import type { TypeKey } from "./types.js";

export interface LibraryModule {
  readonly format: number;
  /** The version that wrote it, for messages, and so that a later one can make up for its faults. */
  readonly weftly: string;
  /** What the keys of its types start with: the package's name, then the source file's path in it. */
  readonly id: string;
  /** Its source file: written from the library's project folder, and read as from its package's folder. */
  readonly file: string;
  /** The output folder, likewise. The declaration files may lie elsewhere. */
  readonly outDir?: string;
  readonly folders: readonly string[];
  readonly classes: readonly TypeKey[];
  /** Its own types, and those from other packages that they mention. */
  readonly types: readonly TypeDeclaration[];
  readonly calls: readonly Call[];
  /** The declaration files, relative to this one, that hold the library's other types that it mentions. */
  readonly needs: readonly string[];
  /** The classes that it exports, by exported name. */
  readonly exports: readonly (readonly [name: string, key: TypeKey])[];
  /** For an entry point of the package: the classes that its `CLASS_LIST` export gives. */
  readonly listed?: readonly TypeKey[];
}

/** The function that the build adds to a library's entry point, for classes that the package does not export. */
export const CLASS_LIST = "weftly$classes";

const MARK = "// weftly-metadata ";

/** The comment. Places keep only what does not change with the length of a line, and nothing of this machine. */
export function encodeModule(module: LibraryModule, isOwnFile: (file: string) => boolean): string {
  const json = JSON.stringify(module, (_, value: unknown) => {
    if (!isPlace(value)) return value;
    if (!isOwnFile(value.file)) return { $at: [] };
    return { $at: [value.line, value.column, ...(value.file === module.file ? [] : [value.file])] };
  });
  return MARK + json.replace(/[\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}

/** The same comment after places in its own file have moved. */
export function movePlaces(comment: string, moves: readonly (readonly [from: Place, to: Place])[]): string {
  const text = ({ line, column }: Place): string => JSON.stringify({ $at: [line, column] });
  const changes = new Map(moves.map(([from, to]) => [text(from), text(to)]));
  return comment.replace(/\{"\$at":\[\d+,\d+\]\}/g, (place) => changes.get(place) ?? place);
}

/** Whether a comment holds a place in another file, as it does for a pointcut that is a constant there. */
export const pointsInto = (comment: string, file: string): boolean => comment.includes(`,${JSON.stringify(file)}]}`);

/** A library's files are named as if it were installed plainly, wherever it really lies. */
export const libraryPath = (library: string, file: string): string => `node_modules/${library}/${file}`;

/** What a later Weftly wrote that this one cannot read: a whole format, or a decorator that it would ignore. */
export type Novelty = { readonly weftly?: string } & ({ readonly format: string } | { readonly decorator: string });

export type Decoded = { readonly module: LibraryModule } | { readonly newer: Novelty } | { readonly damaged: true };

/** One package can hold several projects, each with a `src/index.ts`. The id says where this one lies. */
function inPackage({ id, file: own }: LibraryModule, library: string): (file: string) => string {
  if (!id.startsWith(`${library}/`)) return (file) => file;
  const { dirname, join, relative } = path.posix;
  const folder = dirname(id.slice(library.length + 1));
  // Paths may climb out of the project's folder, so they are compared under a deep enough stand-in.
  const base = "/p".repeat(32);
  return (file) => join(folder, relative(dirname(`${base}/${own}`), `${base}/${file}`));
}

type Encoded = { $at?: [number?, number?, string?]; origin?: string; name?: string } | null;

/** Reads the comment in a declaration file of `library`, if there is one. */
export function decodeModule(text: string, library: string, { rules }: Decorators): Decoded | undefined {
  const start = text.lastIndexOf(`\n${MARK}`);
  if (start < 0) return undefined;
  const json = /^[^\r\n]*/.exec(text.slice(start + 1 + MARK.length))![0].replace(/;$/, "");
  try {
    const written = JSON.parse(json) as LibraryModule;
    const { format, weftly, types, needs, classes, calls, exports, folders } = written;
    if (format !== FORMAT) return { newer: { weftly, format: String(format) } };
    if (![types, needs, classes, calls, exports, folders].every(Array.isArray)) return { damaged: true };
    const moved = inPackage(written, library);
    const own = moved(written.file);
    let decorator: string | undefined;
    const module = JSON.parse(json, (_, value: Encoded) => {
      if (value?.origin === "weftly" && !Object.hasOwn(rules, value.name!)) decorator ??= value.name;
      if (!value?.$at) return value;
      const [line = 1, column = 1, other] = value.$at;
      const file = libraryPath(library, other === undefined ? own : moved(other));
      return { file, start: 0, length: 0, line, column } satisfies Place;
    }) as LibraryModule;
    if (decorator) return { newer: { weftly, decorator } };
    return { module: { ...module, file: own, outDir: written.outDir && moved(written.outDir) } };
  } catch {
    return { damaged: true };
  }
}
