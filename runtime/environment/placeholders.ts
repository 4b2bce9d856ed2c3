import { getOrAdd } from "../core/maps.js";
import { ConfigurationError } from "./configuration-error.js";

const MAX_LENGTH = 1e6;
const MAX_DEPTH = 100;

/** Keys whose values are likely to be secret. */
export const SECRET = /pass|pwd|secret|token|key|credential/i;

/** One `${key:fallback}`. Both parts may hold further placeholders. */
export interface Placeholder {
  readonly key: string;
  readonly fallback?: string;
  /** The offset after its closing brace. */
  readonly end: number;
}

/** Reads the placeholder whose `${` stands at `start`, unless it is never closed. */
export function placeholderAt(text: string, start: number): Placeholder | undefined {
  for (let at = start, depth = 0, colon = 0; at < text.length; at++) {
    if (text[at] === "{") depth++;
    if (text[at] === ":" && depth === 1) colon ||= at;
    if (text[at] === "}" && !--depth) {
      const fallback = colon ? text.slice(colon + 1, at) : undefined;
      return { key: text.slice(start + 2, colon || at), fallback, end: at + 1 };
    }
  }
}

/** Where a placeholder stands. */
export interface PlaceholderSite {
  /** The whole text that holds it. */
  readonly holder: string;
  /** The key whose value that text is, if it is a setting's. */
  readonly owner: string | undefined;
  readonly offset: number;
}

/** What stands before a password in a URL or a connection string. */
const PASSWORD_START = /(?:\/\/[^\s/:]*:|(?:pass|pwd|secret|token|key)\w*\s*[=:]\s*)([^\s@;&]*)$/i;

/** Whether what looks like a placeholder in a setting's value may be a piece of a generated password. */
export function mayBeSecret(owner: string, before: string, key: string, after: string): boolean {
  if (SECRET.test(owner)) return !!(before || after);
  const start = PASSWORD_START.exec(before.slice(-200))?.[1];
  if (start !== undefined) return !!start || /^[^\s@;&]/.test(after);
  const isWithinWord = /[^\s/:.,=@_-]$/.test(before) || /^[^\s/:.,=@?_-]/.test(after);
  return isWithinWord && !/^[A-Z]+(_[A-Z\d]+)+$|^[a-z]+([.-][a-z]+)+$/.test(key);
}

/**
 * Replaces each `${key}` and `${key:fallback}`, also in what `lookUp` returns. `\${` stands for `${`.
 * `from` is the key whose value `text` is, and `isValue` marks a value that has no key.
 * With `lenient`, a placeholder that is not set stays as it is.
 * Errors show keys and never values, which may be secret.
 */
export function expandPlaceholders(
  text: string,
  lookUp: (key: string, site: PlaceholderSite) => string | undefined,
  { from, isValue, lenient }: { from?: string; isValue?: boolean; lenient?: boolean } = {},
): string {
  // Without this, values that each use the next one twice would take exponential time.
  const known = new Map<string, string>();

  const expand = (text: string, chain: string[], depth: number, holder = text, base = 0): string => {
    const fail = (problem: string, keys = chain): never => {
      throw new ConfigurationError(`${problem}: ${keys.join(" → ")}`);
    };
    if (depth > MAX_DEPTH) fail(`Placeholders nest over ${MAX_DEPTH} deep`);
    const owner = chain.at(-1);

    const valueOf = ({ key: written, fallback, end }: Placeholder, start: number): string => {
      const offset = base + start;
      const key = expand(written, chain, depth + 1, holder, offset + 2).trim();
      const raw = lookUp(key, { holder, owner, offset });
      const keys = [...chain, key];
      if (chain.includes(key) && (raw?.includes("${") ?? fallback === undefined))
        fail("Placeholders form a cycle", keys);
      if (raw !== undefined) return getOrAdd(known, `${key}=${raw}`, () => expand(raw, keys, depth + 1));
      if (fallback !== undefined) return expand(fallback, chain, depth + 1, holder, offset + written.length + 3);
      if (lenient) return text.slice(start, end);
      const hidden =
        (owner || isValue) && mayBeSecret(owner ?? "", holder.slice(0, offset), key, holder.slice(base + end));
      return fail("Property is not set", hidden ? [...chain, "${…}"] : keys);
    };

    let result = "";
    let done = 0;
    for (let start; (start = text.indexOf("${", done)) >= 0;) {
      const found = placeholderAt(text, start);
      const end = found?.end ?? text.length;
      if (found && text[start - 1] !== "\\") {
        result += text.slice(done, start) + valueOf(found, start);
        if (result.length > MAX_LENGTH) fail(`Placeholders expand to over ${MAX_LENGTH} characters`);
      } else {
        // An escaped placeholder is text, with all that it holds, and so is one that is never closed.
        result += text.slice(done, end).replaceAll("\\${", "${");
      }
      done = end;
    }
    return result + text.slice(done);
  };
  return expand(text, from ? [from] : [], 0);
}
