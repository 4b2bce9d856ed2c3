// The disk, and beside it the files that a bundler has written into the program itself.
import fs from "node:fs";
import path from "node:path";

/** The `embed` option of `weftly/esbuild` defines this inside a bundle: each file's content in Base64, by its name. */
declare const WEFTLY_EMBEDDED_FILES: Readonly<Record<string, string>> | undefined;

const embedded = new Map(Object.entries(typeof WEFTLY_EMBEDDED_FILES === "undefined" ? {} : WEFTLY_EMBEDDED_FILES));

/** The folder that stands for the embedded files. It is not on the disk. */
const EMBEDDED_ROOT = path.resolve("/(embedded)");

/** What the embedded files add to the classpath. */
export const embeddedRoots: readonly string[] = embedded.size > 0 ? [EMBEDDED_ROOT] : [];

/** A path's name among the embedded files, if it lies in their folder. */
function embeddedName(file: string): string | undefined {
  const isInside = embedded.size > 0 && (file + path.sep).startsWith(EMBEDDED_ROOT + path.sep);
  return isInside ? path.relative(EMBEDDED_ROOT, file).replaceAll(path.sep, "/") : undefined;
}

function embeddedBytes(file: string): Buffer | undefined {
  const name = embeddedName(file);
  const content = name === undefined ? undefined : embedded.get(name);
  return content === undefined ? undefined : Buffer.from(content, "base64");
}

export function exists(file: string): boolean {
  return embeddedBytes(file) !== undefined || fs.existsSync(file);
}

export function statsOf(file: string): Pick<fs.Stats, "size" | "mtime" | "isFile"> {
  const bytes = embeddedBytes(file);
  return bytes ? { size: bytes.length, mtime: new Date(0), isFile: () => true } : fs.statSync(file);
}

export function bytesOf(file: string): Uint8Array {
  return embeddedBytes(file) ?? fs.readFileSync(file);
}

export function chunksOf(file: string): Iterable<Uint8Array> | AsyncIterable<Uint8Array> {
  const bytes = embeddedBytes(file);
  return bytes ? [bytes] : fs.createReadStream(file);
}

export type FolderEntry = Pick<fs.Dirent, "name" | "isDirectory">;

/** A folder that does not exist has none. */
export function entriesOf(folder: string): FolderEntry[] {
  const name = embeddedName(folder);
  if (name !== undefined) {
    const prefix = name && `${name}/`;
    const below = [...embedded.keys()].flatMap((each) => (each.startsWith(prefix) ? each.slice(prefix.length) : []));
    const children = new Set(below.map((each) => each.split("/")[0]!));
    return [...children].map((child) => ({ name: child, isDirectory: () => !below.includes(child) }));
  }
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code!)) return [];
    throw error;
  }
}
