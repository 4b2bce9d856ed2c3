import { decodeText } from "../decode-text.js";

// The types of `weftly` itself lead here, and must load in a project that has neither Node's nor the DOM's.
declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it only makes sure that the name exists
  interface URL {}
}

/** A file or a URL, which need not exist. */
export interface Resource {
  /** Names it in messages. For a URL, without credentials and query. */
  readonly description: string;
  readonly filename: string;
  readonly url: URL;
  /** The absolute path, if it is a file. */
  readonly path: string | undefined;
  exists(): Promise<boolean>;
  /** Its size in bytes. */
  contentLength(): Promise<number>;
  lastModified(): Promise<Date | undefined>;
  /** Its content. It rejects if that is over the loader's `maxSize`. */
  bytes(): Promise<Uint8Array>;
  /** Its content as text: UTF-8, unless a byte-order mark, `encoding` or its server says otherwise. */
  text(encoding?: string): Promise<string>;
  /** Its content piece by piece. For a file, this has no size limit. */
  stream(): AsyncIterable<Uint8Array>;
  /** The resource at a path that is relative to this one's folder. */
  createRelative(path: string): Resource;
}

/** Bounds on reading a resource. */
export interface ResourceLimits {
  /** In bytes. 16 MB by default. */
  readonly maxSize: number;
  /** For a whole HTTP request, in milliseconds. 10 seconds by default. */
  readonly timeout: number;
}

export const DEFAULT_LIMITS: ResourceLimits = { maxSize: 16 * 1024 * 1024, timeout: 10_000 };

/** A resource is missing, too large, too slow or unreadable. */
export class ResourceError extends Error {
  override readonly name = "ResourceError";

  constructor(
    readonly reason: "not-found" | "too-large" | "timeout" | "unreadable",
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

export function tooLarge(description: string, { maxSize }: ResourceLimits): ResourceError {
  const limit = maxSize % 2 ** 20 ? `${maxSize} bytes` : `${maxSize / 2 ** 20} MB`;
  return new ResourceError("too-large", `${description} is larger than the limit of ${limit}.`);
}

export async function textOf(resource: Resource, encoding?: string): Promise<string> {
  const orLatin1 = resource.filename.endsWith(".properties");
  return decodeText(await resource.bytes(), resource.description, { encoding, orLatin1 });
}
