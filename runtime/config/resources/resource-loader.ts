import path from "node:path";
import { fileURLToPath } from "node:url";
import { FileResource } from "./file-resource.js";
import { HttpResource } from "./http-resource.js";
import { matchingFiles } from "./matching-files.js";
import { DEFAULT_LIMITS, ResourceError, type Resource, type ResourceLimits } from "./resource.js";

/** Options of a `ResourceLoader`. */
export interface ResourceLoaderOptions extends Partial<ResourceLimits> {
  /** The folders that `classpath:` stands for, searched in order. The working directory by default. */
  readonly classpath?: string | URL | readonly (string | URL)[];
  /** The folder that relative paths start from. The working directory by default. */
  readonly base?: string | URL;
}

const CLASSPATH = /^classpath\*?:[/\\]*/;

/** The absolute path of a folder that is given as a path or a `file:` URL. */
export function folderOf(place: string | URL): string {
  return path.resolve(String(place).startsWith("file:") ? fileURLToPath(place) : String(place));
}

/** Messages show a path in full, so a mistyped URL, which may hold a password, must not pass for one. */
function locationText(location: string | URL): string {
  const text = String(location).trim();
  if (
    /^https?:/i.test(text) ||
    !/(\/\/|^|\bhttps?:\/)(?!classpath|file:)[^\s/:]+:(?![/\\])\S*@|.https?:\/\//i.test(text)
  )
    return text;
  throw new ResourceError("unreadable", "The location looks like a URL, but does not start with http:// or https://.");
}

/** Finds resources by location: a path, or a `file:`, `classpath:`, `http:` or `https:` URL. Any bean can inject it. */
export class ResourceLoader {
  readonly #roots: readonly string[];
  readonly #base: string;
  readonly #limits: ResourceLimits;

  constructor(options: ResourceLoaderOptions = {}) {
    const { classpath = ".", base = ".", maxSize = DEFAULT_LIMITS.maxSize, timeout = DEFAULT_LIMITS.timeout } = options;
    this.#roots = [classpath].flat().map(folderOf);
    this.#base = folderOf(base);
    this.#limits = { maxSize, timeout };
  }

  /** The resource at a location, whether or not it exists. */
  getResource(location: string | URL): Resource {
    const text = locationText(location);
    if (/^https?:/i.test(text)) {
      if (!URL.canParse(text)) throw new ResourceError("unreadable", "The location is not a valid URL.");
      return new HttpResource(new URL(text), this.#limits);
    }
    return CLASSPATH.test(text) ? this.#onClasspath(classpathName(text)) : this.#file(this.#pathOf(text));
  }

  /**
   * The files that match a pattern, sorted by path. `*` stands for part of a name and `**` for any folders.
   * A location with no `*` gives its one resource.
   */
  getResources(pattern: string | URL): Resource[] {
    const text = locationText(pattern);
    if (/^https?:/i.test(text) || !text.replace(CLASSPATH, "").includes("*")) return [this.getResource(text)];
    if (CLASSPATH.test(text)) {
      const names = new Set(this.#roots.flatMap((root) => matchingFiles(root, classpathName(text))));
      return [...names].sort().map((name) => this.#onClasspath(name));
    }
    const absolute = this.#pathOf(text);
    const { root } = path.parse(absolute);
    const names = matchingFiles(root, absolute.slice(root.length).replaceAll(path.sep, "/"));
    return names.sort().map((name) => this.#file(path.join(root, name)));
  }

  #onClasspath(name: string): Resource {
    return new FileResource(name, this.#limits, this.#roots);
  }

  #file(absolute: string): Resource {
    return new FileResource(absolute, this.#limits);
  }

  #pathOf(location: string): string {
    if (/^file:\//i.test(location)) return fileURLToPath(location);
    // As in Spring, `file:config/app.yaml` is a relative path.
    const plain = location.replace(/^file:/i, "");
    const scheme = /^([a-z][a-z\d+.-]+):/i.exec(plain)?.[1];
    if (scheme) {
      const known = "Use a path, file:, classpath:, http: or https:.";
      throw new ResourceError("unreadable", `"${scheme}:" is not a known kind of location. ${known}`);
    }
    return path.resolve(this.#base, plain) + (/[/\\]$/.test(plain) ? path.sep : "");
  }
}

function classpathName(location: string): string {
  return path.posix.normalize(location.replace(CLASSPATH, "").replaceAll("\\", "/"));
}
