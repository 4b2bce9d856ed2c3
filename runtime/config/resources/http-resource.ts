import { withCharset } from "../decode-text.js";
import { ResourceError, textOf, tooLarge, type Resource, type ResourceLimits } from "./resource.js";

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** An `http:` or `https:` URL. Each call makes a request. */
export class HttpResource implements Resource {
  readonly path = undefined;
  readonly description: string;
  readonly filename: string;
  readonly #url: URL;
  readonly #limits: ResourceLimits;

  constructor(url: URL, limits: ResourceLimits) {
    this.#url = url;
    this.#limits = limits;
    this.description = url.origin + url.pathname;
    this.filename = decoded(url.pathname.slice(url.pathname.lastIndexOf("/") + 1));
  }

  get url(): URL {
    return new URL(this.#url);
  }

  async exists(): Promise<boolean> {
    try {
      await this.#headers();
      return true;
    } catch (error) {
      if ((error as ResourceError).reason === "not-found") return false;
      throw error;
    }
  }

  async contentLength(): Promise<number> {
    const headers = await this.#headers();
    const length = headers.has("content-encoding") ? null : headers.get("content-length");
    return length === null ? (await this.bytes()).length : Number(length);
  }

  async lastModified(): Promise<Date | undefined> {
    const date = (await this.#headers()).get("last-modified");
    return date === null ? undefined : new Date(date);
  }

  async bytes(): Promise<Uint8Array> {
    const chunks: Uint8Array[] = [];
    const response = await this.#request();
    for await (const chunk of this.#bodyOf(response)) chunks.push(chunk);
    const charset = /;\s*charset="?([^\s";]+)/i.exec(response.headers.get("content-type") ?? "")?.[1];
    return withCharset(Buffer.concat(chunks), charset);
  }

  text(encoding?: string): Promise<string> {
    return textOf(this, encoding);
  }

  async *stream(): AsyncIterable<Uint8Array> {
    yield* this.#bodyOf(await this.#request());
  }

  createRelative(path: string): HttpResource {
    return new HttpResource(new URL(path, this.#url), this.#limits);
  }

  toString(): string {
    return this.description;
  }

  async *#bodyOf({ body, headers }: Response): AsyncIterable<Uint8Array> {
    if (Number(headers.get("content-length")) > this.#limits.maxSize) {
      await body?.cancel();
      throw tooLarge(this.description, this.#limits);
    }
    let size = 0;
    try {
      for await (const chunk of body ?? []) {
        if ((size += chunk.length) > this.#limits.maxSize) throw tooLarge(this.description, this.#limits);
        yield chunk;
      }
    } catch (error) {
      throw this.#explain(error);
    }
  }

  // Not every server answers HEAD.
  async #headers(): Promise<Headers> {
    const { body, headers } = await this.#request();
    await body?.cancel();
    return headers;
  }

  async #request(): Promise<Response> {
    // `fetch` refuses a URL with credentials, in a message that shows them.
    const url = this.url;
    const credentials = (url.username || url.password) && `${decoded(url.username)}:${decoded(url.password)}`;
    url.username = url.password = "";
    const headers = credentials ? { authorization: `Basic ${Buffer.from(credentials).toString("base64")}` } : undefined;
    const response = await fetch(url, { headers, signal: AbortSignal.timeout(this.#limits.timeout) }).catch((error) => {
      throw this.#explain(error);
    });
    if (response.ok) return response;
    await response.body?.cancel();
    const reason = response.status === 404 || response.status === 410 ? "not-found" : "unreadable";
    throw new ResourceError(reason, `${this.description} answered with status ${response.status}.`);
  }

  #explain(error: unknown): ResourceError {
    if (error instanceof ResourceError) return error;
    const { name, message, cause } = error as Error;
    if (name === "TimeoutError" || name === "AbortError") {
      return new ResourceError("timeout", `${this.description} took longer than ${this.#limits.timeout} ms.`);
    }
    const why = (cause as Error | undefined)?.message || message;
    return new ResourceError("unreadable", `${this.description} cannot be read: ${why}.`, { cause: error });
  }
}
