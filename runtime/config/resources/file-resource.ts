import { channel } from "node:diagnostics_channel";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { bytesOf, chunksOf, exists, statsOf } from "./file-system.js";
import { ResourceError, textOf, tooLarge, type Resource, type ResourceLimits } from "./resource.js";

/** A file: at a path of its own, or at the first root of the classpath that has it. */
export class FileResource implements Resource {
  readonly #name: string;
  readonly #roots: readonly string[] | undefined;
  readonly #limits: ResourceLimits;

  /** `name` is absolute, or with `roots` a path below them with forward slashes. */
  constructor(name: string, limits: ResourceLimits, roots?: readonly string[]) {
    this.#name = name;
    this.#limits = limits;
    this.#roots = roots;
  }

  get description(): string {
    return this.#roots ? `classpath:${this.#name}` : this.#name;
  }

  get filename(): string {
    return path.basename(this.#name);
  }

  get path(): string {
    const candidates = this.#candidates();
    // `weftly dev` listens, and restarts when a settings file changes or appears.
    for (const file of candidates) channel("weftly.resource").publish(file);
    return candidates.find((file) => exists(file)) ?? candidates[0]!;
  }

  get url(): URL {
    return pathToFileURL(this.path);
  }

  async exists(): Promise<boolean> {
    return exists(this.path);
  }

  async contentLength(): Promise<number> {
    return this.#access(() => statsOf(this.path).size);
  }

  async lastModified(): Promise<Date> {
    return this.#access(() => statsOf(this.path).mtime);
  }

  async bytes(): Promise<Uint8Array> {
    if ((await this.contentLength()) > this.#limits.maxSize) throw tooLarge(this.description, this.#limits);
    // A pipe has no size to ask for.
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of this.stream()) {
      if ((size += chunk.length) > this.#limits.maxSize) throw tooLarge(this.description, this.#limits);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }

  /** Like `bytes`, for callers that cannot wait. It reads regular files only. */
  bytesSync(): Uint8Array {
    const stats = this.#access(() => statsOf(this.path));
    if (!stats.isFile()) throw new ResourceError("unreadable", `${this.description} is not a regular file.`);
    if (stats.size > this.#limits.maxSize) throw tooLarge(this.description, this.#limits);
    return this.#access(() => bytesOf(this.path));
  }

  text(encoding?: string): Promise<string> {
    return textOf(this, encoding);
  }

  async *stream(): AsyncIterable<Uint8Array> {
    try {
      yield* chunksOf(this.path);
    } catch (error) {
      throw this.#explain(error);
    }
  }

  createRelative(relative: string): FileResource {
    const folder = this.#name.endsWith("/") || this.#name.endsWith(path.sep) ? this.#name : path.dirname(this.#name);
    const name = this.#roots ? path.posix.join(folder, relative.replaceAll("\\", "/")) : path.join(folder, relative);
    return new FileResource(name, this.#limits, this.#roots);
  }

  toString(): string {
    return this.description;
  }

  #candidates(): string[] {
    return this.#roots?.map((root) => path.join(root, this.#name)) ?? [this.#name];
  }

  #access<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw this.#explain(error);
    }
  }

  #explain(cause: unknown): ResourceError {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code !== "ENOENT" && code !== "ENOTDIR") {
      const why = code === "EISDIR" ? "It is a folder." : message;
      return new ResourceError("unreadable", `${this.description} cannot be read. ${why}`, { cause });
    }
    const tried = this.#roots ? ` Tried ${this.#candidates().join(" and ")}.` : "";
    return new ResourceError("not-found", `${this.description} does not exist.${tried}`);
  }
}
