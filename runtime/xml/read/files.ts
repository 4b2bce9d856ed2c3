// Finds bean files and the properties files that they name, and turns their bytes into text.
import path from "node:path";
import { decodeText } from "../../config/decode-text.js";
import { parseProperties } from "../../config/formats/properties.js";
import * as fileSystem from "../../config/resources/file-system.js";
import { ResourceLoader } from "../../config/resources/resource-loader.js";
import { ResourceError } from "../../config/resources/resource.js";
import { ConfigurationError } from "../../environment/configuration-error.js";
import type { Text } from "../entries.js";
import { fail, type BeanFilePlace } from "../problem.js";
import { lineStarts } from "./places.js";

const MAX_SIZE = 16 * 1024 * 1024;

/** Where files are. */
export interface FileSpace {
  /** The folders that `classpath:` stands for. */
  readonly classpath: readonly string[];
  /** The folder that `file:` paths start from, and that places are relative to. */
  readonly base: string;
  /** Places outside `base` are relative too, since they go into emitted code. */
  readonly portable?: boolean;
  /** Told of each file that is asked for, even a missing one. */
  readonly onRead?: (file: string) => void;
}

/** A location, and where it was written, if in a file. */
export interface Location {
  readonly text: string;
  readonly at?: BeanFilePlace;
}

export function shownPath(space: FileSpace, file: string): string {
  const relative = path.relative(space.base, file).replaceAll(path.sep, "/");
  return relative.startsWith("../") && !space.portable ? file : relative;
}

/** The paths that a location stands for, whether or not they exist. A plain path starts from `folder`. */
export function findFiles(space: FileSpace, { text, at }: Location, folder: string): string[] {
  if (/^https?:/i.test(text)) fail("missing-file", at, "Bean files are never fetched over the network.", "Use a file.");
  const loader = new ResourceLoader({ classpath: space.classpath, base: /^file:/i.test(text) ? space.base : folder });
  const find = (location: string): string[] => {
    const files = loader.getResources(location).map((resource) => resource.path!);
    // A file that comes to match a pattern shows as a change of its folder.
    const fixed = /^[^*]*?(?=[^/*:]*\*)/.exec(location.replace("classpath*:", "classpath:"))?.[0];
    const folders = fixed === undefined ? [] : [loader.getResource(`${fixed}.`).path!, ...files.map(path.dirname)];
    for (const each of folders) space.onRead?.(path.resolve(each));
    return files;
  };
  try {
    const found = find(text.replaceAll("\\", "/"));
    if (/^(\.|[a-z]+\*?:)/i.test(text) || found.some((file) => fileSystem.exists(file))) return found;
    // As in Spring, "/conf/db.xml" may be relative all the same, and a bare name may be on the classpath.
    const others = [find(text.replace(/^\/+/, "")), find(`classpath:${text}`)];
    return others.find((files) => files.some((file) => fileSystem.exists(file))) ?? found;
  } catch (error) {
    if (error instanceof ResourceError || error instanceof TypeError) fail("missing-file", at, error.message);
    throw error;
  }
}

/** Like `findFiles`, but a pattern must match something. An `optional` location, or one with `classpath*:`, gives what exists. */
export function requireFiles(space: FileSpace, location: Location, folder: string, optional = false): string[] {
  const files = findFiles(space, location, folder);
  if (optional || location.text.startsWith("classpath*:")) return files.filter((file) => exists(space, file));
  if (files.length > 0) return files;
  fail("missing-file", location.at, `No file matches ${location.text}.`, "To allow that, start it with classpath*:.");
}

export function exists(space: FileSpace, file: string): boolean {
  space.onRead?.(file);
  return fileSystem.exists(file);
}

function bytesOf(space: FileSpace, file: string, at: BeanFilePlace | undefined): Uint8Array {
  const shown = shownPath(space, file);
  if (!exists(space, file)) fail("missing-file", at, `The file ${shown} does not exist.`);
  const stats = fileSystem.statsOf(file);
  if (!stats.isFile()) fail("missing-file", at, `${shown} is not a file.`);
  if (stats.size > MAX_SIZE)
    fail("too-large", at, `${shown} is larger than 16 MB.`, "Split it, and <import> the parts.");
  try {
    return fileSystem.bytesOf(file);
  } catch (error) {
    fail("missing-file", at, `${shown} cannot be read: ${(error as NodeJS.ErrnoException).code}.`);
  }
}

/** Gives the errors of the settings readers, which start with `file:line:`, a place. */
function placing<T>(shown: string, text: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ConfigurationError)) throw error;
    const [, line = "1", cause] = /^:(?:(\d+):)? (.*)/s.exec(error.message.slice(shown.length)) ?? [];
    fail("malformed", placeOfLine(shown, lineStarts(text), Number(line)), cause ?? error.message);
  }
}

function placeOfLine(file: string, starts: readonly number[], line: number): BeanFilePlace {
  return { file, start: starts[line - 1] ?? 0, length: 1, line, column: 1 };
}

/** An XML file's text. A byte-order mark wins over the declared encoding, since editors do not update that. */
export function readXmlText(space: FileSpace, file: string, at: BeanFilePlace | undefined): string {
  const bytes = bytesOf(space, file, at);
  const shown = shownPath(space, file);
  const loose = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  const declared = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)/.exec(loose.slice(0, 500))?.[1];
  // A declaration that can be read as ASCII is not UTF-16, whatever it says.
  const encoding = /^(utf-?16|unicode)/i.test(declared ?? "")
    ? undefined
    : declared?.replace(/^ms936$|^cp936$/i, "gbk");
  return placing(shown, loose, () => decodeText(bytes, shown, { encoding }));
}

/** The keys of a `.properties` file with their values, in the order written. */
export function readProperties(
  space: FileSpace,
  file: string,
  at: BeanFilePlace | undefined,
  encoding?: string,
): (readonly [key: string, value: Text])[] {
  const bytes = bytesOf(space, file, at);
  const shown = shownPath(space, file);
  if (/\.(xml|ya?ml|json)$/i.test(file)) fail("invalid", at, `${shown} is not a .properties file.`);
  const text = placing(shown, "", () => decodeText(bytes, shown, { encoding, orLatin1: true }));
  const starts = lineStarts(text);
  const [document, second] = placing(shown, text, () => parseProperties(text, shown));
  if (second) fail("invalid", at, `${shown} holds several documents (#---), which only application.properties can.`);
  return [...document!.lines].map(([key, line]) => [
    key,
    { text: document!.properties[key]!, at: placeOfLine(shown, starts, line) },
  ]);
}
