import { isAscii, isUtf8 } from "node:buffer";
import { ConfigurationError } from "../environment/configuration-error.js";
import { fileProblem, lineAt } from "./file-problem.js";

export interface Decoding {
  /** The encoding of a file with no byte-order mark. UTF-8 by default. */
  readonly encoding?: string;
  /** Reads a file that is not UTF-8 as Latin-1, as Java reads `.properties`. */
  readonly orLatin1?: boolean;
}

// What Windows saves as "Latin-1" has these at 0x80 to 0x9F. Some Node versions' TextDecoder leaves them out.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
const UTF8_SEQUENCE = /[\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3}/;

const charsets = /* @__PURE__ */ new WeakMap<Uint8Array, string>();

/** Notes the charset that a server gave for these bytes, so that whoever decodes them uses it. */
export function withCharset(bytes: Uint8Array, charset: string | undefined): Uint8Array {
  if (charset && !/^(utf-?8|binary)$/i.test(charset)) charsets.set(bytes, charset);
  return bytes;
}

const latin1 = (bytes: Uint8Array): string => Buffer.from(bytes).toString("latin1");
const windows = (text: string): string => text.replace(/[\x80-\x9F]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]!);

function evidentEncoding(bytes: Uint8Array, file: string): string | undefined {
  const [a, b, c, d] = bytes;
  if ((c === 0 && d === 0 && (b === 0 || b === 0xfe)) || (a === 0 && b === 0)) {
    throw fileProblem(file, 1, "This is UTF-32, or not text. Save it as UTF-8.");
  }
  if (a === 0xef && b === 0xbb && c === 0xbf) return "utf-8";
  // With no mark, UTF-16 shows in the zero half of its first character.
  if ((a === 0xff && b === 0xfe) || b === 0) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || a === 0) return "utf-16be";
  return undefined;
}

// Many servers name Latin-1 for every file. Text in a real legacy charset is as good as never valid UTF-8.
function servedEncoding(bytes: Uint8Array): string | undefined {
  const charset = charsets.get(bytes);
  return charset && isUtf8(bytes) && !isAscii(bytes) ? undefined : charset;
}

function decoderFor(encoding: string, file: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding.replace(/^latin-1$/i, "latin1"), { fatal: true });
  } catch {
    throw new ConfigurationError(`${file}: "${encoding}" is not a known encoding. Try "utf-8" or "latin1".`);
  }
}

/** A file's text, without its byte-order mark. Bytes that do not fit the encoding are an error, never `U+FFFD`. */
export function decodeText(bytes: Uint8Array, file: string, { encoding, orLatin1 }: Decoding = {}): string {
  const stated = evidentEncoding(bytes, file) ?? encoding ?? servedEncoding(bytes);
  const decoder = decoderFor(stated ?? "utf-8", file);
  if (decoder.encoding === "windows-1252") return windows(latin1(bytes));
  try {
    return decoder.decode(bytes);
  } catch {
    const lenient = new TextDecoder(decoder.encoding).decode(bytes);
    const line = lineAt(lenient, lenient.indexOf("\uFFFD"));
    if (stated || !orLatin1) {
      const name = decoder.encoding.toUpperCase();
      throw fileProblem(file, line, `This line is not valid ${name}. Save the file as UTF-8, or give its encoding.`);
    }
    const text = latin1(bytes);
    const utf8 = text.search(UTF8_SEQUENCE);
    if (utf8 < 0) return windows(text);
    const cause = `This line is not UTF-8, but line ${lineAt(text, utf8)} is. Save the whole file in one encoding.`;
    throw fileProblem(file, line, cause);
  }
}
